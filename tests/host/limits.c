/* Input past each limit of docs/errors.md gives SBC_ERR_LIMIT. With any argument, the times are printed. */
#include <time.h>

#include "specimens.h"

static sbc_region *region;
static sbc_mesh *mesh;
static sbc_options *options;
static sbc_rule *rule;
static double out[2048];
static int is_timed;

#define EXPECT_LIMIT(call)                                                                                  \
    do {                                                                                                    \
        const clock_t start = clock();                                                                      \
        const sbc_status status = call;                                                                     \
        judge(status, #call);                                                                               \
        demand(status == SBC_ERR_LIMIT, #call, "SBC_ERR_LIMIT");                                            \
        if (is_timed) printf("%6.3f s  %s\n", (double)(clock() - start) / CLOCKS_PER_SEC, sbc_last_error()); \
    } while (0)

static const double ZEROS[9] = {0}, ONES[9] = {1, 1, 1, 1, 1, 1, 1, 1, 1};

static void pass_limits_of_arguments(void) {
    const int32_t order = 1025, degree = 26, size = 27, too_many = (1 << 28) + 1;
    EXPECT_LIMIT(sbc_region_set_box(region, 9, ZEROS, ONES));
    EXPECT_OK(sbc_options_set_degree(options, 40));
    EXPECT_LIMIT(sbc_options_set_degree(options, 41));
    EXPECT_OK(sbc_region_begin(region, 2));
    EXPECT_LIMIT(sbc_region_add_nurbs(region, &degree, &size, NULL, out, NULL, NULL, 0));
    const double lopsided[] = {1, 1.1e6, 1}, vast[] = {0, 0, 0, 1e301, 1e301, 1e301};
    EXPECT_OK(sbc_region_begin(region, 2));
    EXPECT_LIMIT(sbc_region_add_nurbs(region, ARC_DEGREE, ARC_SIZE, NULL, ARC_XY, lopsided, NULL, 0));
    EXPECT_OK(sbc_region_begin(region, 2));
    EXPECT_LIMIT(sbc_region_add_nurbs(region, ARC_DEGREE, ARC_SIZE, vast, ARC_XY, NULL, NULL, 0));
    EXPECT_LIMIT(sbc_options_set_orders(options, 1, &order));
    EXPECT_LIMIT(sbc_gauss_lobatto(order, out, out));
    EXPECT_LIMIT(sbc_gauss_jacobi(2, 1000.5, out, out + 2));
    EXPECT_OK(sbc_options_set_radial(options, SBC_RADIAL_JACOBI, 64));
    EXPECT_LIMIT(sbc_options_set_radial(options, SBC_RADIAL_JACOBI, 65));
    EXPECT_OK(sbc_mesh_set_threads(mesh, 1024));
    EXPECT_LIMIT(sbc_mesh_set_threads(mesh, 1025));
    EXPECT_LIMIT(sbc_mesh_set_polygons(mesh, too_many, U_XY, 1, U_OFFSETS, U_VERTICES, SBC_ZERO_BASED));
    EXPECT_LIMIT(sbc_mesh_set_polygons(mesh, 8, U_XY, too_many, U_OFFSETS, U_VERTICES, SBC_ZERO_BASED));
}

static void pass_limits_of_coordinates(void) {
    for (int32_t dim = 1; dim <= 8; dim++) {
        const double limit = pow(10, 180 / (dim < 2 ? 2 : dim));
        const double sides[] = {0.99 * limit, 1.01 / limit, 1.01 * limit, 0.99 / limit};
        for (int k = 0; k < LENGTH(sides); k++) {
            for (int axis = 0; axis < dim; axis++) out[axis] = sides[k];
            if (k < 2) EXPECT_OK(sbc_region_set_box(region, dim, ZEROS, out));
            else EXPECT_LIMIT(sbc_region_set_box(region, dim, ZEROS, out));
        }
    }
}

static void pass_limit_of_corners(void) {
    /* Pages of zeros cost nothing until they are read. */
    const int32_t offsets[] = {0, (1 << 26) + 1};
    int32_t *vertices = calloc(offsets[1], sizeof *vertices);
    EXPECT(vertices);
    EXPECT_LIMIT(sbc_region_set_polyhedron(region, 1, ZEROS, 1, offsets, vertices, SBC_ZERO_BASED));
    EXPECT_LIMIT(sbc_region_set_polytope(region, 4, 1, ZEROS, 1, offsets, vertices, SBC_ZERO_BASED));
    EXPECT_LIMIT(sbc_mesh_set_polygons(mesh, 1, ZEROS, 1, offsets, vertices, SBC_ZERO_BASED));
    free(vertices);
}

static void pass_limits_of_rules(void) {
    const int32_t order = 1024;
    EXPECT_OK(sbc_options_reset(options));
    EXPECT_OK(sbc_region_set_box(region, 8, ZEROS, ONES));
    EXPECT_LIMIT(sbc_region_moments(region, 40, NULL, 1, out));
    EXPECT_OK(sbc_options_set_degree(options, 40));
    EXPECT_LIMIT(sbc_rule_build(rule, region, options));
    EXPECT_LIMIT(sbc_rule_build_boundary(rule, region, options));
    EXPECT_OK(sbc_options_set_orders(options, 1, &order));
    EXPECT_LIMIT(sbc_integrate(region, options, constant, NULL, 1, out));

    const RegionKind solids[] = {DART_POLYHEDRON, BEZIER_TRIANGLE, TRIMMED_PATCH, POLYTOPE};
    for (int k = 0; k < LENGTH(solids); k++) {
        EXPECT(set_specimen(region, solids[k], IN_PLACE));
        EXPECT_LIMIT(sbc_rule_build(rule, region, options));
    }
    EXPECT(set_copies(mesh, 2, MOST_COPIES, IN_PLACE));
    EXPECT_LIMIT(sbc_rule_build_cells(rule, mesh, 0, MOST_COPIES, options));

    EXPECT(set_specimen(region, DART_POLYHEDRON, IN_PLACE));
    for (int kind = 0; kind < N_OPTION_KINDS; kind++) {
        EXPECT(set_options(options, kind, 3, IN_PLACE));
        EXPECT_OK(sbc_options_set_max_points(options, 5));
        EXPECT_LIMIT(sbc_rule_build(rule, region, options));
    }
    EXPECT_OK(sbc_options_reset(options));
    EXPECT_OK(sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED));
    EXPECT_OK(sbc_options_set_degree(options, 28));
    EXPECT_LIMIT(sbc_rule_build(rule, region, options));
}

/* Planes in general position round a sphere. */
static void pass_limit_of_work(int32_t dim, int32_t n) {
    double *normals = calloc(n * (dim + 1), sizeof *normals), *bounds = normals + n * dim;
    EXPECT(normals);
    for (int32_t k = 0; k < n * dim; k++) {
        normals[k] = sin((double)k * k);
        bounds[k / dim] = hypot(bounds[k / dim], normals[k]);
    }
    EXPECT_LIMIT(sbc_region_set_halfspaces(region, dim, n, normals, bounds));
    free(normals);
}

/* The product of four hexagons has few faces, but very many simplices. */
static void pass_limit_of_simplices(void) {
    enum { SIDES = 6 };
    double normals[4 * SIDES][8] = {{0}}, bounds[4 * SIDES];
    for (int row = 0; row < 4 * SIDES; row++) {
        normals[row][row / SIDES * 2] = cos(4 * QUARTER_TURN * row / SIDES);
        normals[row][row / SIDES * 2 + 1] = sin(4 * QUARTER_TURN * row / SIDES);
        bounds[row] = 1;
    }
    EXPECT_LIMIT(sbc_region_set_halfspaces(region, 8, 4 * SIDES, normals[0], bounds));
    EXPECT(strstr(sbc_last_error(), "simplices"));
}

int main(int argc, char **argv) {
    (void)argv;
    is_timed = argc > 1;
    region = sbc_region_new(), mesh = sbc_mesh_new(), options = sbc_options_new(), rule = sbc_rule_new();
    pass_limits_of_arguments();
    pass_limits_of_coordinates();
    pass_limit_of_corners();
    pass_limits_of_rules();
    pass_limit_of_work(3, 20000);
    pass_limit_of_work(8, 200);
    pass_limit_of_simplices();
    return n_faults != 0;
}
