/* Rules on the faces of polyhedra, by libsbc and in plain C. Arguments: mesh, degree.
 * They are checked by the flux of a field whose divergence is known. */
#include <math.h>

#include "cells.h"
#include "job.h"

enum { MAX_TRIANGLES = 256 };

static cell_arrays cells;
static int degree, n_nodes;
static double *nodes, *points, *weights, *normals;
static sbc_mesh *mesh;
static sbc_region *region;
static sbc_options *options;
static sbc_rule *rule;

/* The field is slope × probe / (degree slope²), whose divergence is the probe of one degree less. */
static void report_flux(int cell, int64_t size, const double *x, const double *w, const double *n) {
    const double *a = cells.slope, square = a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
    double flux = 0;
    for (int64_t q = 0; q < size; q++, x += 3, n += 3)
        flux += w[q] * (probe_at(&cells, cell, degree, x) - 1) * (a[0] * n[0] + a[1] * n[1] + a[2] * n[2]);
    report_value(flux / degree / square);
    report_points(size);
}

static void report_rule(int cell) {
    report_flux(cell, sbc_rule_size(rule), sbc_rule_points(rule), sbc_rule_weights(rule), sbc_rule_normals(rule));
}

/* Plain C gets the library's own rule for one triangle, so that both sides write the same points. */
static void setup(void) {
    const double corners[3][2] = {{0, 0}, {1, 0}, {0, 1}};
    cells = read_cells(text_argument("mesh"));
    degree = int_argument("degree");
    mesh = sbc_mesh_new();
    region = sbc_region_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
    prepare_mesh(mesh, &cells);
    must(sbc_options_set_degree(options, degree));
    must(sbc_region_set_element(region, SBC_TRIANGLE, (const double *)corners));
    must(sbc_rule_build(rule, region, options));
    n_nodes = (int)sbc_rule_size(rule);
    nodes = allocate(3 * n_nodes, sizeof *nodes);
    for (int q = 0; q < n_nodes; q++) {
        nodes[q] = sbc_rule_points(rule)[2 * q];
        nodes[n_nodes + q] = sbc_rule_points(rule)[2 * q + 1];
        nodes[2 * n_nodes + q] = sbc_rule_weights(rule)[q];
    }
    points = allocate(MAX_TRIANGLES * n_nodes, 3 * sizeof *points);
    normals = allocate(MAX_TRIANGLES * n_nodes, 3 * sizeof *normals);
    weights = allocate(MAX_TRIANGLES * n_nodes, sizeof *weights);
}

static void boundary_rules(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        must(sbc_region_set_cell(region, mesh, cell));
        must(sbc_rule_build_boundary(rule, region, options));
        if (checking) report_rule(cell);
    }
}

static void face_rules(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        int32_t first = cells.cell_offsets[cell];
        must(sbc_rule_build_faces(rule, mesh, first, cells.cell_offsets[cell + 1] - first, options));
        if (checking) report_rule(cell);
    }
}

static void map_triangle(const double *o, const double *b, const double *c, double *restrict x, double *restrict w,
                         double *restrict n) {
    const double u[3] = {b[0] - o[0], b[1] - o[1], b[2] - o[2]}, v[3] = {c[0] - o[0], c[1] - o[1], c[2] - o[2]};
    const double area[3] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    const double length = sqrt(area[0] * area[0] + area[1] * area[1] + area[2] * area[2]), shrink = 1 / length;
    for (int q = 0; q < n_nodes; q++) {
        for (int axis = 0; axis < 3; axis++) {
            x[3 * q + axis] = o[axis] + nodes[q] * u[axis] + nodes[n_nodes + q] * v[axis];
            n[3 * q + axis] = area[axis] * shrink;
        }
        w[q] = nodes[2 * n_nodes + q] * length;
    }
}

static void plain_boundary_rules(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        int size = 0;
        for (int face = cells.cell_offsets[cell]; face < cells.cell_offsets[cell + 1]; face++) {
            const int32_t *loop = cells.face_vertices + cells.face_offsets[face];
            for (int k = 2; k < cells.face_sizes[face]; k++, size += n_nodes)
                map_triangle(cells.x + 3 * loop[0], cells.x + 3 * loop[k - 1], cells.x + 3 * loop[k],
                             points + 3 * size, weights + size, normals + 3 * size);
        }
        observe(points);
        observe(weights);
        observe(normals);
        if (checking) report_flux(cell, size, points, weights, normals);
    }
}

const job boundary_jobs[] = {
    {"boundary_rules", setup, boundary_rules},
    {"face_rules", setup, face_rules},
    {"plain_boundary_rules", setup, plain_boundary_rules},
    {NULL, NULL, NULL},
};
