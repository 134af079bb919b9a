/* Builds a curved solid, and reports its ten moments up to degree 2 about its center of symmetry. */
#include "job.h"

#define DIAGONAL 0.70710678118654752440

/* The nine-point unit circle: x, y and weight. */
static const double circle[9][3] = {{1, 0, 1},  {1, 1, DIAGONAL},   {0, 1, 1},  {-1, 1, DIAGONAL},
                                    {-1, 0, 1}, {-1, -1, DIAGONAL}, {0, -1, 1}, {1, -1, DIAGONAL},
                                    {1, 0, 1}};
#define CIRCLE_KNOTS 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4

static sbc_region *solid, *trims;

static void setup(void) {
    solid = sbc_region_new();
    trims = sbc_region_new();
}

/* Turns a profile of up to nine points (radius, z, weight) round the z axis. */
static void add_revolved(int32_t degree, int32_t size, const double *profile, const double *knots) {
    double points[81 * 3], weights[81];
    for (int k = 0; k < 9 * size; k++) {
        const double *turn = circle[k % 9], *p = profile + 3 * (k / 9);
        points[3 * k] = p[0] * turn[0];
        points[3 * k + 1] = p[0] * turn[1];
        points[3 * k + 2] = p[1];
        weights[k] = p[2] * turn[2];
    }
    must(sbc_region_add_nurbs(solid, (const int32_t[]){2, degree}, (const int32_t[]){9, size}, knots, points, weights,
                              NULL, 0));
}

static void end_and_report(void) {
    double moments[10];
    must(sbc_region_end(solid, 0));
    must(sbc_region_moments(solid, 2, NULL, 1, moments));
    for (int m = 0; m < 10; m++) report_value(moments[m]);
}

/* Radii 3 and 1. */
static void torus(void) {
    double tube[27];
    for (int k = 0; k < 27; k++) tube[k] = circle[k / 3][k % 3] + (k % 3 ? 0 : 3);
    must(sbc_region_begin(solid, 3));
    add_revolved(2, 9, tube, (const double[]){CIRCLE_KNOTS, CIRCLE_KNOTS});
    end_and_report();
}

/* The unit square less a disc of radius 1/4. */
static void set_trims(void) {
    const double outline[] = {0, 0, 1, 0, 1, 1, 0, 1, 0, 0};
    double points[18], weights[9];
    for (int k = 0; k < 18; k++) points[k] = 0.5 + 0.25 * circle[k / 2][k % 2];
    for (int k = 0; k < 9; k++) weights[k] = circle[k][2];
    must(sbc_region_begin(trims, 2));
    for (int edge = 0; edge < 4; edge++) must(sbc_region_add_facet(trims, 2, outline + 2 * edge, 0));
    must(sbc_region_add_nurbs(trims, (const int32_t[]){2}, (const int32_t[]){9}, (const double[]){CIRCLE_KNOTS},
                              points, weights, NULL, SBC_REVERSED));
    must(sbc_region_end(trims, 0));
}

/* A unit cube with a bore of radius 1/4: four facets, two trimmed planes and a cylinder. */
static void drilled_box(void) {
    const double h = 0.5, corners[5][2] = {{-h, -h}, {h, -h}, {h, h}, {-h, h}, {-h, -h}};
    set_trims();
    must(sbc_region_begin(solid, 3));
    for (int side = 0; side < 4; side++) {
        const double *a = corners[side], *b = corners[side + 1];
        const double facet[] = {a[0], a[1], -h, b[0], b[1], -h, b[0], b[1], h, a[0], a[1], h};
        must(sbc_region_add_facet(solid, 4, facet, 0));
    }
    for (int top = 0; top < 2; top++) {
        const double z = top - h, plane[] = {-h, -h, z, h, -h, z, -h, h, z, h, h, z};
        must(sbc_region_add_nurbs(solid, (const int32_t[]){1, 1}, (const int32_t[]){2, 2}, NULL, plane, NULL, trims,
                                  top ? 0 : SBC_REVERSED));
    }
    add_revolved(1, 2, (const double[]){0.25, h, 1, 0.25, -h, 1}, (const double[]){CIRCLE_KNOTS, 0, 0, 1, 1});
    end_and_report();
}

const job solid_jobs[] = {
    {"torus", setup, torus},
    {"drilled_box", setup, drilled_box},
    {NULL, NULL, NULL},
};
