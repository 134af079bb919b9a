/* The baseline: a fan of tetrahedra, as a solver's author would write it for convex cells with outward faces.
 * It checks nothing. Arguments: mesh, degree. */
#include <string.h>

#include "cells.h"
#include "job.h"

enum { MAX_TETRAHEDRA = 256 };

typedef struct {
    double x, y, z;
} vector;

static cell_arrays cells;
static int degree;

static vector from(vector origin, int32_t vertex) {
    const double *p = cells.x + 3 * vertex;
    return (vector){p[0] - origin.x, p[1] - origin.y, p[2] - origin.z};
}

static double triple(vector a, vector b, vector c) {
    return (a.y * b.z - a.z * b.y) * c.x + (a.z * b.x - a.x * b.z) * c.y + (a.x * b.y - a.y * b.x) * c.z;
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

/* A monomial's coefficient in the product of 1 / (1 - corner . t) over the first one, two and three corners. */
typedef struct {
    double one, two, three;
} coefficients;

typedef struct {
    int x, y, z; /* the monomials with one power less, or else the zero past the end */
    double scale;
} monomial;

static int n_moments;
static monomial *monomials;
static coefficients *products;
static double *sums;

static double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

static int place(int32_t i, int32_t j, int32_t k) {
    return i < 0 || j < 0 || k < 0 ? n_moments : (int)sbc_monomial_index(3, (const int32_t[]){i, j, k});
}

static void setup_moments(void) {
    read_arguments();
    n_moments = (int)sbc_monomial_count(3, degree);
    monomials = allocate(n_moments, sizeof *monomials);
    products = allocate(n_moments + 1, sizeof *products);
    sums = allocate(n_moments, sizeof *sums);
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            for (int k = 0; i + j + k <= degree; k++)
                monomials[place(i, j, k)] =
                    (monomial){place(i - 1, j, k), place(i, j - 1, k), place(i, j, k - 1),
                               factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 3)};
}

/* The recurrence of P. Koehl (2012), for the tetrahedron between the origin and a, b, c. */
static void add_moments(vector a, vector b, vector c, coefficients *restrict terms, double *restrict totals) {
    double jacobian = triple(a, b, c);
    terms[0] = (coefficients){jacobian, jacobian, jacobian};
    totals[0] += jacobian;
    for (int m = 1; m < n_moments; m++) {
        coefficients x = terms[monomials[m].x], y = terms[monomials[m].y], z = terms[monomials[m].z];
        double one = a.x * x.one + a.y * y.one + a.z * z.one;
        double two = b.x * x.two + b.y * y.two + b.z * z.two + one;
        double three = c.x * x.three + c.y * y.three + c.z * z.three + two;
        terms[m] = (coefficients){one, two, three};
        totals[m] += three;
    }
}

/* The fan starts at the center about which the moments are wanted. */
static void moments(void) {
    for (int cell = 0; cell < cells.n_cells; cell++) {
        const double *center = cells.centers + 3 * cell;
        vector apex = {center[0], center[1], center[2]};
        memset(sums, 0, n_moments * sizeof *sums);
        for (int face = cells.cell_offsets[cell]; face < cells.cell_offsets[cell + 1]; face++) {
            const int32_t *loop = cells.face_vertices + cells.face_offsets[face];
            for (int k = 2; k < cells.face_sizes[face]; k++)
                add_moments(from(apex, loop[0]), from(apex, loop[k - 1]), from(apex, loop[k]), products, sums);
        }
        for (int m = 0; m < n_moments; m++) sums[m] *= monomials[m].scale;
        observe(sums);
        if (checking) report_value(probe_by_moments(&cells, degree, sums));
    }
}

const job plain_jobs[] = {
    {"plain_rules", setup_rules, rules},
    {"plain_moments", setup_moments, moments},
    {NULL, NULL, NULL},
};
