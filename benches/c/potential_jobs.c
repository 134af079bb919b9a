/* The integral of 1/r over many polyhedra, by a rule and in closed form. Arguments: mesh, degree, tolerance, and
 * reach: each source lies that many times as far from its cell's center as the cell's first vertex. */
#include <math.h>

#include "cells.h"
#include "job.h"

enum { N_CELLS = 100 };

static cell_arrays cells;
static double sources[N_CELLS][3];
static sbc_mesh *mesh;
static sbc_region *region;
static sbc_options *options;
static sbc_rule *rule;

static void setup(void) {
    const double reach = real_argument("reach");
    cells = read_cells(text_argument("mesh"));
    for (int cell = 0; cell < N_CELLS; cell++) {
        const double *vertex = cells.x + 3 * cells.face_vertices[cells.face_offsets[cells.cell_offsets[cell]]];
        for (int axis = 0; axis < 3; axis++)
            sources[cell][axis] = vertex[axis] + (reach - 1) * (vertex[axis] - cells.centers[3 * cell + axis]);
    }
    mesh = sbc_mesh_new();
    region = sbc_region_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
    prepare_mesh(mesh, &cells);
    must(sbc_options_set_degree(options, int_argument("degree")));
    must(sbc_options_set_tolerance(options, real_argument("tolerance")));
    must(sbc_options_set_kernel_in_weights(options, 1));
}

static void by_rules(void) {
    for (int cell = 0; cell < N_CELLS; cell++) {
        must(sbc_region_set_cell(region, mesh, cell));
        must(sbc_options_set_singularity(options, 3, 0, sources[cell], NULL, 1));
        must(sbc_rule_build(rule, region, options));
        if (!checking) continue;
        double sum = 0;
        for (int64_t q = 0; q < sbc_rule_size(rule); q++) sum += sbc_rule_weights(rule)[q];
        report_value(sum);
        report_points(sbc_rule_size(rule));
    }
}

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

static void add_cross(const double *a, const double *b, double *sum) {
    for (int k = 0; k < 3; k++) sum[k] += a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

static void subtract(const double *a, const double *b, double *difference) {
    for (int k = 0; k < 3; k++) difference[k] = a[k] - b[k];
}

/* The cone over a face holds half its height times the integral of 1/r over the face, which is a sum over edges. */
static double cone(const int32_t *loop, int size, const double *source) {
    double normal[3] = {0, 0, 0}, a[3], b[3], sum = 0;
    for (int k = 2; k < size; k++) {
        subtract(cells.x + 3 * loop[k - 1], cells.x + 3 * loop[0], a);
        subtract(cells.x + 3 * loop[k], cells.x + 3 * loop[0], b);
        add_cross(a, b, normal);
    }
    subtract(cells.x + 3 * loop[0], source, a);
    const double area = sqrt(dot(normal, normal)), height = dot(a, normal) / area, h = fabs(height);
    for (int k = 0; k < size; k++) {
        double edge[3], outward[3] = {0, 0, 0};
        subtract(cells.x + 3 * loop[k], source, a);
        subtract(cells.x + 3 * loop[(k + 1) % size], source, b);
        subtract(b, a, edge);
        add_cross(edge, normal, outward);
        const double length = sqrt(dot(edge, edge)), p = dot(a, outward) / length / area, square = p * p + h * h;
        for (int end = 0; square > 0 && end < 2; end++) {
            const double *x = end ? b : a, s = dot(x, edge) / length;
            const double term = p * asinh(s / sqrt(square)) - h * atan(p * s / (square + h * sqrt(dot(x, x))));
            sum += end ? term : -term;
        }
    }
    return height * sum / 2;
}

static void in_closed_form(void) {
    for (int cell = 0; cell < N_CELLS; cell++) {
        double sum = 0;
        for (int face = cells.cell_offsets[cell]; face < cells.cell_offsets[cell + 1]; face++)
            sum += cone(cells.face_vertices + cells.face_offsets[face], cells.face_sizes[face], sources[cell]);
        observe(&sum);
        report_value(sum);
    }
}

const job potential_jobs[] = {
    {"potential_rules", setup, by_rules},
    {"potential_closed", setup, in_closed_form},
    {NULL, NULL, NULL},
};
