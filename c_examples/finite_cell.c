/* The finite cell method's integration: a triangulated solid is cut by a grid, and each piece gets a positive rule
 * for the tensor space of its grid cell. The pieces go to finite_cell.vtk, as tetrahedra for ParaView. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "sbc.h"

enum { AROUND = 24, ACROSS = 12, N_VERTICES = AROUND * ACROSS, N_TRIANGLES = 2 * N_VERTICES };
enum { DEGREE = 2, SIDE = DEGREE + 1, N_MOMENTS = SIDE * SIDE * SIDE };
static const int grid_cells[3] = {6, 6, 2};
static const double grid_origin[3] = {-1.55, -1.45, -0.45}, spacing = 0.5;

static void must(sbc_status status) {
    if (status == SBC_OK) return;
    fprintf(stderr, "%s\n", sbc_last_error());
    exit(1);
}

/* A torus, as an STL file would give it. */
static void set_solid(sbc_region *solid) {
    static double xyz[N_VERTICES][3];
    static int32_t triangles[N_TRIANGLES][3], counts[N_TRIANGLES];
    const double turn = 2 * acos(-1);
    for (int v = 0; v < N_VERTICES; v++) {
        const int i = v / ACROSS, j = v % ACROSS, next_i = (i + 1) % AROUND, next_j = (j + 1) % ACROSS;
        const double radius = 1 + 0.4 * cos(turn * j / ACROSS);
        const int32_t quad[] = {v, next_i * ACROSS + j, next_i * ACROSS + next_j, i * ACROSS + next_j};
        xyz[v][0] = radius * cos(turn * i / AROUND);
        xyz[v][1] = radius * sin(turn * i / AROUND);
        xyz[v][2] = 0.4 * sin(turn * j / ACROSS);
        for (int k = 0; k < 6; k++) triangles[2 * v + k / 3][k % 3] = quad[(k - k / 3) % 4];
        counts[2 * v] = counts[2 * v + 1] = 3;
    }
    must(sbc_region_set_polyhedron(solid, N_VERTICES, *xyz, N_TRIANGLES, counts, *triangles, SBC_ZERO_BASED | SBC_COUNTS));
}

typedef struct {
    sbc_options *options;
    sbc_rule *rule;
    double moments[N_MOMENTS]; /* of all rules so far */
    int n_pieces, most_points;
    struct tetrahedron {
        double corners[4][3];
        int piece;
    } *tetrahedra;
    size_t n_tetrahedra;
} totals;

/* A solver would evaluate its shape functions here, where this takes the monomials that span them. */
static void integrate_piece(const sbc_region *piece, totals *all) {
    must(sbc_rule_build(all->rule, piece, all->options));
    const double *x = sbc_rule_points(all->rule), *w = sbc_rule_weights(all->rule);
    const int n_points = (int)sbc_rule_size(all->rule);
    for (int q = 0; q < n_points; q++, x += 3)
        for (int m = 0; m < N_MOMENTS; m++)
            all->moments[m] += w[q] * pow(x[0], m % SIDE) * pow(x[1], m / SIDE % SIDE) * pow(x[2], m / SIDE / SIDE);
    if (n_points > all->most_points) all->most_points = n_points;
}

static void keep_tetrahedra(const sbc_region *piece, totals *all) {
    must(sbc_rule_build_simplices(all->rule, piece));
    const size_t count = (size_t)sbc_rule_size(all->rule) / 4;
    const double *x = sbc_rule_points(all->rule);
    all->tetrahedra = realloc(all->tetrahedra, (all->n_tetrahedra + count) * sizeof *all->tetrahedra);
    if (!all->tetrahedra) perror("realloc"), exit(1);
    for (size_t t = 0; t < count; t++) {
        struct tetrahedron *own = &all->tetrahedra[all->n_tetrahedra++];
        for (int k = 0; k < 12; k++) own->corners[k / 3][k % 3] = *x++;
        own->piece = all->n_pieces;
    }
}

/* Peels slabs off the region along this axis, and cuts each of them along the later axes. */
static void cut(const sbc_region *region, int axis, totals *all) {
    double measure;
    must(sbc_region_geometry(region, &measure, NULL, NULL));
    if (measure == 0) return;
    if (axis == 3) {
        integrate_piece(region, all);
        keep_tetrahedra(region, all);
        all->n_pieces++;
        return;
    }
    sbc_region *slab = sbc_region_new(), *rests[] = {sbc_region_new(), sbc_region_new()};
    const sbc_region *rest = region;
    for (int k = 1; k < grid_cells[axis]; k++) {
        double point[3] = {0}, normal[3] = {0};
        point[axis] = grid_origin[axis] + k * spacing;
        normal[axis] = 1;
        must(sbc_region_split(rest, point, normal, slab, rests[k % 2]));
        rest = rests[k % 2];
        cut(slab, axis + 1, all);
    }
    cut(rest, axis + 1, all);
    sbc_region_free(slab);
    sbc_region_free(rests[0]);
    sbc_region_free(rests[1]);
}

static void write_pieces(const totals *all, const char *path) {
    const size_t n = all->n_tetrahedra;
    FILE *file = fopen(path, "w");
    if (!file) perror(path), exit(1);
    fprintf(file, "# vtk DataFile Version 3.0\npieces\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %zu double\n", 4 * n);
    for (size_t k = 0; k < 4 * n; k++) {
        const double *x = all->tetrahedra[k / 4].corners[k % 4];
        fprintf(file, "%.17g %.17g %.17g\n", x[0], x[1], x[2]);
    }
    fprintf(file, "CELLS %zu %zu\n", n, 5 * n);
    for (size_t k = 0; k < 4 * n; k += 4) fprintf(file, "4 %zu %zu %zu %zu\n", k, k + 1, k + 2, k + 3);
    fprintf(file, "CELL_TYPES %zu\n", n);
    for (size_t t = 0; t < n; t++) fprintf(file, "%d\n", SBC_TETRAHEDRON);
    fprintf(file, "CELL_DATA %zu\nSCALARS piece int\nLOOKUP_TABLE default\n", n);
    for (size_t t = 0; t < n; t++) fprintf(file, "%d\n", all->tetrahedra[t].piece);
    const int failed = ferror(file);
    if (fclose(file) || failed) perror(path), exit(1);
}

int main(void) {
    sbc_region *solid = sbc_region_new();
    totals all = {.options = sbc_options_new(), .rule = sbc_rule_new()};
    must(sbc_options_set_degree(all.options, DEGREE));
    must(sbc_options_set_space(all.options, SBC_SPACE_TENSOR));
    must(sbc_options_set_scheme(all.options, SBC_SCHEME_COMPRESSED));
    set_solid(solid);
    cut(solid, 0, &all);
    write_pieces(&all, "finite_cell.vtk");

    double whole[(3 * DEGREE + 1) * (3 * DEGREE + 2) * (3 * DEGREE + 3) / 6], worst = 0;
    must(sbc_region_moments(solid, 3 * DEGREE, NULL, 1, whole));
    for (int m = 0; m < N_MOMENTS; m++) {
        const int32_t exponents[] = {m % SIDE, m / SIDE % SIDE, m / SIDE / SIDE};
        const double error = fabs(all.moments[m] - whole[sbc_monomial_index(3, exponents)]) / whole[0];
        if (error > worst || isnan(error)) worst = error; /* fmax would drop a NaN */
    }
    printf("pieces   %d, in %zu tetrahedra\n", all.n_pieces, all.n_tetrahedra);
    printf("points   %d, at most, in a piece\n", all.most_points);
    printf("volume   %.10f, from their weights\n", all.moments[0]);
    printf("error    %.1e, the worst of the solid's %d moments\n", worst, N_MOMENTS);
    free(all.tetrahedra);
    sbc_rule_free(all.rule);
    sbc_options_free(all.options);
    sbc_region_free(solid);
    return !(worst < 1e-11);
}
