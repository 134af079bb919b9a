/* XFEM: the strain energy of the exact mode-I field in the unit square, and in a slab over it. A slanted crack
 * ends inside a cell of the grid. The cells that it meets are cut along it, and every piece takes the crack-tip
 * rule. The points go to xfem_crack_2d.vtk and xfem_crack_3d.vtk, for ParaView. */
#include <math.h>
#include <stdio.h>

#include "sbc.h"

#define CELLS 5 /* along x and y; the slab is one cell thick */
#define MOST_PIECES (2 * CELLS * CELLS)
#define PI 3.14159265358979323846

static const double tip[3] = {0.53, 0.47, 0}, ahead[3] = {0.96, 0.28, 0}, across[3] = {-0.28, 0.96, 0};
static const double front[3] = {0, 0, 1}, thickness = 0.25, poisson = 0.3;

/* Plane strain, with a stress intensity and a Young's modulus of 1. */
static double energy_density(const double *x) {
    const double dx = x[0] - tip[0], dy = x[1] - tip[1];
    const double half = atan2(dx * across[0] + dy * across[1], dx * ahead[0] + dy * ahead[1]) / 2;
    const double size = cos(half) / sqrt(2 * PI * hypot(dx, dy));
    const double xx = size * (1 - sin(half) * sin(3 * half)), yy = size * (1 + sin(half) * sin(3 * half));
    const double xy = size * sin(half) * cos(3 * half);
    return (1 + poisson) / 2 * (xx * xx + yy * yy + 2 * xy * xy - poisson * (xx + yy) * (xx + yy));
}

/* Without the library. The density W falls as 1 / r, so div((x - tip) W) = W: Simpson's rule on the outline. */
static double energy_from_outline(void) {
    const int n = 4000;
    double sum = 0;
    for (int axis = 0; axis < 2; axis++)
        for (int side = 0; side < 2; side++)
            for (int i = 0; i <= n; i++) {
                double x[2];
                x[axis] = side;
                x[1 - axis] = (double)i / n;
                sum += (i % n == 0 ? 1 : 2 + 2 * (i % 2)) * fabs(side - tip[axis]) * energy_density(x);
            }
    return sum / (3 * n);
}

/* The crack is tip - t * ahead for t > 0. */
static int meets_crack(const double *low, const double *high) {
    double enters = 0, leaves = HUGE_VAL;
    for (int axis = 0; axis < 2; axis++) {
        const double a = (tip[axis] - low[axis]) / ahead[axis], b = (tip[axis] - high[axis]) / ahead[axis];
        enters = fmax(enters, fmin(a, b));
        leaves = fmin(leaves, fmax(a, b));
    }
    return enters < leaves;
}

/* A rule for each whole cell, and for each side of a cut one. */
typedef struct {
    int count;
    sbc_rule *rules[MOST_PIECES];
} pieces;

static sbc_status build_rules(pieces *grid, int dim, const sbc_options *options) {
    sbc_region *cell = sbc_region_new(), *below = sbc_region_new(), *above = sbc_region_new();
    sbc_status status = SBC_OK;
    grid->count = 0;
    for (int k = 0; k < CELLS * CELLS && !status; k++) {
        const int i = k % CELLS, j = k / CELLS;
        const double low[] = {(double)i / CELLS, (double)j / CELLS, 0};
        const double high[] = {(i + 1.0) / CELLS, (j + 1.0) / CELLS, thickness};
        const int cut = meets_crack(low, high);
        status = sbc_region_set_box(cell, dim, low, high);
        if (!status && cut) status = sbc_region_split(cell, tip, across, below, above);
        if (!status) status = sbc_rule_build(grid->rules[grid->count++], cut ? below : cell, options);
        if (!status && cut) status = sbc_rule_build(grid->rules[grid->count++], above, options);
    }
    sbc_region_free(above);
    sbc_region_free(below);
    sbc_region_free(cell);
    return status;
}

static long long count_points(const pieces *grid) {
    long long n = 0;
    for (int k = 0; k < grid->count; k++) n += sbc_rule_size(grid->rules[k]);
    return n;
}

static void report(const char *name, const pieces *grid, int dim) {
    const double exact = energy_from_outline() * (dim == 3 ? thickness : 1);
    double energy = 0;
    for (int k = 0; k < grid->count; k++) {
        const double *x = sbc_rule_points(grid->rules[k]), *w = sbc_rule_weights(grid->rules[k]);
        for (int64_t q = 0; q < sbc_rule_size(grid->rules[k]); q++)
            energy += w[q] * energy_density(x + dim * q);
    }
    printf("%dD %-14s %.11f, error %.1e with %lld points\n", dim, name, energy, fabs(energy / exact - 1),
           count_points(grid));
}

/* All the pieces in one legacy VTK file. sbc_rule_write_vtk would write a file for each. */
static int write_points(const pieces *grid, int dim, const char *path) {
    const long long n = count_points(grid);
    FILE *file = fopen(path, "w");
    if (!file) return 1;
    fprintf(file, "# vtk DataFile Version 3.0\ncrack-tip rule\nASCII\n");
    fprintf(file, "DATASET POLYDATA\nPOINTS %lld double\n", n);
    for (int k = 0; k < grid->count; k++)
        for (int64_t q = 0; q < sbc_rule_size(grid->rules[k]); q++) {
            const double *x = sbc_rule_points(grid->rules[k]) + dim * q;
            fprintf(file, "%.9g %.9g %.9g\n", x[0], x[1], dim == 3 ? x[2] : 0);
        }
    fprintf(file, "VERTICES %lld %lld\n", n, 2 * n);
    for (long long q = 0; q < n; q++) fprintf(file, "1 %lld\n", q);
    fprintf(file, "POINT_DATA %lld\nSCALARS weight double\nLOOKUP_TABLE default\n", n);
    for (int k = 0; k < grid->count; k++)
        for (int64_t q = 0; q < sbc_rule_size(grid->rules[k]); q++)
            fprintf(file, "%.9g\n", sbc_rule_weights(grid->rules[k])[q]);
    const int failed = ferror(file);
    return fclose(file) || failed;
}

static int library_failure(void) {
    fprintf(stderr, "%s\n", sbc_last_error());
    return 1;
}

static int compare_rules(pieces *grid, sbc_options *options, int dim, const char *path) {
    /* The set is the tip in 2D and the front in 3D. With alpha 2 and beta 1, degree 1 also covers the terms in
     * r^-1/2 and 1 that products of enriched and plain gradients bring to a stiffness matrix. */
    if (sbc_options_reset(options) || sbc_options_set_singularity(options, dim, dim - 2, tip, front, 1) ||
        sbc_options_set_radial(options, SBC_RADIAL_JACOBI, 2) || sbc_options_set_degree(options, 1) ||
        sbc_options_set_tolerance(options, 1e-10) || build_rules(grid, dim, options))
        return library_failure();
    report("crack-tip rule", grid, dim);
    if (write_points(grid, dim, path)) {
        perror(path);
        return 1;
    }
    if (sbc_options_reset(options) || sbc_options_set_degree(options, 25) || build_rules(grid, dim, options))
        return library_failure();
    report("plain Gauss", grid, dim);
    return 0;
}

int main(void) {
    sbc_options *options = sbc_options_new();
    pieces grid;
    for (int k = 0; k < MOST_PIECES; k++) grid.rules[k] = sbc_rule_new();
    const int failed = compare_rules(&grid, options, 2, "xfem_crack_2d.vtk") ||
                       compare_rules(&grid, options, 3, "xfem_crack_3d.vtk");
    for (int k = 0; k < MOST_PIECES; k++) sbc_rule_free(grid.rules[k]);
    sbc_options_free(options);
    return failed;
}
