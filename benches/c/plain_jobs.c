/* The baseline: a fan of tetrahedra, as a solver's author would write it for convex cells with outward faces.
 * It checks nothing. Arguments: mesh, degree. */
#include <string.h>

#include "cells.h"
#include "job.h"
#include "koehl.h"

enum { MAX_TETRAHEDRA = 256 };

static cell_arrays cells;
static int degree;

static vector from(vector origin, int32_t vertex) {
    const double *p = cells.x + 3 * vertex;
    return (vector){p[0] - origin.x, p[1] - origin.y, p[2] - origin.z};
}

static void read_arguments(void) {
    cells = read_cells(text_argument("mesh"));
    degree = int_argument("degree");
}

/* The reference rule, by columns so that the loop over it vectorises. */
static int n_nodes;
static double *columns, *points, *weights;

/* The library's own rule for one tetrahedron, so that both sides write the same points for each. */
static void setup_rules(void) {
    const double corners[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    sbc_region *tetrahedron = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    read_arguments();
    must(sbc_region_set_element(tetrahedron, SBC_TETRAHEDRON, (const double *)corners));
    must(sbc_options_set_degree(options, degree));
    must(sbc_rule_build(rule, tetrahedron, options));
    n_nodes = (int)sbc_rule_size(rule);
    columns = allocate(4 * n_nodes, sizeof *columns);
    for (int k = 0; k < 3 * n_nodes; k++) columns[k % 3 * n_nodes + k / 3] = sbc_rule_points(rule)[k];
    memcpy(columns + 3 * n_nodes, sbc_rule_weights(rule), n_nodes * sizeof *columns);
    points = allocate(MAX_TETRAHEDRA * n_nodes, 3 * sizeof *points);
    weights = allocate(MAX_TETRAHEDRA * n_nodes, sizeof *weights);
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(tetrahedron);
}

static void map_rule(vector apex, vector a, vector b, vector c, double *restrict x, double *restrict w) {
    const double *r = columns, *s = r + n_nodes, *t = s + n_nodes, *weight = t + n_nodes;
    double jacobian = triple(a, b, c);
    for (int q = 0; q < n_nodes; q++, x += 3) {
        x[0] = apex.x + r[q] * a.x + s[q] * b.x + t[q] * c.x;
        x[1] = apex.y + r[q] * a.y + s[q] * b.y + t[q] * c.y;
        x[2] = apex.z + r[q] * a.z + s[q] * b.z + t[q] * c.z;
        w[q] = weight[q] * jacobian;
    }
}

static int contains(const int32_t *loop, int size, int32_t vertex) {
    while (size--)
        if (loop[size] == vertex) return 1;
    return 0;
}

/* The fan starts at the cell's first vertex, and leaves out the faces that hold it. */
static void rules(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        int32_t tip = cells.face_vertices[cells.face_offsets[cells.cell_offsets[cell]]];
        vector apex = from((vector){0, 0, 0}, tip);
        int size = 0;
        for (int face = cells.cell_offsets[cell] + 1; face < cells.cell_offsets[cell + 1]; face++) {
            const int32_t *loop = cells.face_vertices + cells.face_offsets[face];
            if (contains(loop, cells.face_sizes[face], tip)) continue;
            for (int k = 2; k < cells.face_sizes[face]; k++, size += n_nodes)
                map_rule(apex, from(apex, loop[0]), from(apex, loop[k - 1]), from(apex, loop[k]), points + 3 * size,
                         weights + size);
        }
        observe(points);
        observe(weights);
        if (!checking) continue;
        report_value(probe_by_rule(&cells, cell, degree, size, points, weights));
        report_points(size);
    }
}

static series sums;
static double *results;

static void setup_moments(void) {
    read_arguments();
    sums = make_series(3, degree);
    results = allocate(sums.n, sizeof *results);
}

/* The fan starts at the center about which the moments are wanted. */
static void moments(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        const double *center = cells.centers + 3 * cell;
        vector apex = {center[0], center[1], center[2]};
        for (int face = cells.cell_offsets[cell]; face < cells.cell_offsets[cell + 1]; face++) {
            const int32_t *loop = cells.face_vertices + cells.face_offsets[face];
            for (int k = 2; k < cells.face_sizes[face]; k++)
                add_tetrahedron(&sums, from(apex, loop[0]), from(apex, loop[k - 1]), from(apex, loop[k]));
        }
        finish_series(&sums, results);
        if (checking) report_value(probe_by_moments(&cells, degree, results));
    }
}

const job plain_jobs[] = {
    {"plain_rules", setup_rules, rules},
    {"plain_moments", setup_moments, moments},
    {NULL, NULL, NULL},
};
