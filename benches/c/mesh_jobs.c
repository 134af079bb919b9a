/* libsbc on polygons and polyhedra. Arguments: mesh, degree, threads, and batch, the cells in one call. */
#include "cells.h"
#include "job.h"

static cell_arrays cells;
static int degree, batch, n_moments;
static double *results;
static sbc_mesh *mesh;
static sbc_region *region, *sides[2];
static sbc_options *options;
static sbc_rule *rule;

static void setup(void) {
    cells = read_cells(text_argument("mesh"));
    degree = int_argument("degree");
    batch = int_argument("batch");
    if (batch < 1 || cells.n_cells % batch) fail("the batch must divide the number of cells");
    n_moments = (int)sbc_monomial_count(cells.dim, degree);
    results = allocate(cells.n_cells, n_moments * sizeof *results);
    mesh = sbc_mesh_new();
    region = sbc_region_new();
    sides[0] = sbc_region_new();
    sides[1] = sbc_region_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
    must(sbc_options_set_degree(options, degree));
    must(sbc_mesh_set_threads(mesh, int_argument("threads")));
    prepare_mesh(mesh, &cells);
}

static void setup_compressed(void) {
    setup();
    must(sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED));
}

static void setup_fewest(void) {
    setup();
    must(sbc_options_set_scheme(options, SBC_SCHEME_FEWEST));
}

static void setup_tensor(void) {
    setup_compressed();
    must(sbc_options_set_space(options, SBC_SPACE_TENSOR));
}

static void setup_positive(void) {
    setup();
    must(sbc_options_set_scheme(options, SBC_SCHEME_POSITIVE));
}

static void report_rule(int first_cell) {
    const int64_t *offsets = sbc_rule_offsets(rule);
    const double *x = sbc_rule_points(rule), *w = sbc_rule_weights(rule);
    if (sbc_rule_cancellation(rule) != 1) fail("a convex cell has a negative weight");
    for (int part = 0; part < sbc_rule_parts(rule); part++) {
        int64_t start = offsets[part], size = offsets[part + 1] - start;
        report_value(probe_by_rule(&cells, first_cell + part, degree, size, x + cells.dim * start, w + start));
    }
    report_points(sbc_rule_size(rule));
}

static void set_from_arrays(int cell) {
    int32_t face = cells.cell_offsets[cell], n_faces = cells.cell_offsets[cell + 1] - face;
    must(sbc_region_set_polyhedron(region, cells.n_vertices, cells.x, n_faces, cells.face_sizes + face,
                                   cells.face_vertices + cells.face_offsets[face], SBC_ZERO_BASED | SBC_COUNTS));
}

static void mesh_rules(void) {
    for (int first = 0; first < cells.n_cells; first += batch) {
        must(sbc_rule_build_cells(rule, mesh, first, batch, options));
        if (checking) report_rule(first);
    }
}

static void array_rules(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        set_from_arrays(cell);
        must(sbc_rule_build(rule, region, options));
        if (checking) report_rule(cell);
    }
}

/* Reports cell, x, y, z and weight for each point, so that a peer can compress the same rule. */
static void list_points(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        must(sbc_rule_build_cells(rule, mesh, cell, 1, options));
        for (int64_t q = 0; q < sbc_rule_size(rule); q++) {
            report_value(cell);
            for (int axis = 0; axis < 3; axis++) report_value(sbc_rule_points(rule)[3 * q + axis]);
            report_value(sbc_rule_weights(rule)[q]);
        }
    }
}

static void mesh_moments(void) {
    for (int first = 0; first < cells.n_cells; first += batch) {
        must(sbc_mesh_moments(mesh, first, batch, degree, cells.centers + 3 * first, NULL, results));
        for (int k = 0; checking && k < batch; k++)
            report_value(probe_by_moments(&cells, degree, results + k * n_moments));
    }
}

static void array_moments(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        set_from_arrays(cell);
        must(sbc_region_moments(region, degree, cells.centers + 3 * cell, 1, results));
        if (checking) report_value(probe_by_moments(&cells, degree, results));
    }
}

static void cuts(void) {
    static const double normals[][3] = {{3, 1, -2}, {-1, 4, 1}, {2, -1, 5}, {1, 1, 1}, {-4, 3, 2}};
    for (int cell = 0; cell < cells.n_cells; cell++) {
        const double *center = cells.centers + 3 * cell;
        double sum = 0;
        must(sbc_region_set_cell(region, mesh, cell));
        must(sbc_region_split(region, center, normals[cell % 5], sides[0], sides[1]));
        for (int side = 0; side < 2; side++) {
            must(sbc_region_moments(sides[side], degree, center, 1, results));
            if (!checking) continue;
            if (results[0] <= 0) fail("a cut through the center left an empty side");
            sum += probe_by_moments(&cells, degree, results);
        }
        report_value(sum);
    }
}

static int32_t probe(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell,
                     void *user) {
    (void)n_values, (void)user;
    for (int q = 0; q < n; q++) values[q] = probe_at(&cells, cell, degree, x + dim * q);
    return 0;
}

static void integrate(void) {
    must(sbc_mesh_integrate(mesh, 0, cells.n_cells, options, probe, NULL, 1, results));
    for (int cell = 0; checking && cell < cells.n_cells; cell++) report_value(results[cell]);
}

static void prepare(void) {
    prepare_mesh(mesh, &cells);
    if (checking) integrate();
}

static void prepare_and_integrate(void) {
    prepare_mesh(mesh, &cells);
    integrate();
}

const job mesh_jobs[] = {
    {"mesh_rules", setup, mesh_rules},
    {"array_rules", setup, array_rules},
    {"compressed_rules", setup_compressed, mesh_rules},
    {"fewest_rules", setup_fewest, mesh_rules},
    {"tensor_rules", setup_tensor, mesh_rules},
    {"positive_points", setup_positive, list_points},
    {"mesh_moments", setup, mesh_moments},
    {"array_moments", setup, array_moments},
    {"cuts", setup, cuts},
    {"prepare", setup, prepare},
    {"prepare_and_integrate", setup, prepare_and_integrate},
    {NULL, NULL, NULL},
};
