/* Small shapes as arrays, and callbacks. The flat shapes fit the unit box. */
#ifndef SHAPES_H
#define SHAPES_H

#include <math.h>
#include <stdint.h>

#define QUARTER_TURN 1.5707963267948966

/* No point sees the whole of its boundary. */
static const double U_XY[] = {0, 0, 1, 0, 1, 1, .7, 1, .7, .3, .3, .3, .3, 1, 0, 1};
static const int32_t U_OFFSETS[] = {0, 8}, U_VERTICES[] = {0, 1, 2, 3, 4, 5, 6, 7};

static const double FRAME_XY[] = {0, 0, 1, 0, 1, 1, 0, 1, .2, .2, .6, .3, .4, .7};
static const int32_t FRAME_OFFSETS[] = {0, 4, 7};

/* With its seventh corner lowered, so that the top is warped. */
static const double HEXAHEDRON_XYZ[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, .8, 0, 1, 1};

/* A prism over a dart, which is not convex. */
static const double DART_XYZ[] = {0, 0, 0, 1, 0, 0, .3, .3, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, .3, .3, 1, 0, 1, 1};
static const int32_t DART_OFFSETS[] = {0, 4, 8, 12, 16, 20, 24};
static const int32_t DART_VERTICES[] = {0, 4, 7, 3, 1, 2, 6, 5, 0, 1, 5, 4, 3, 7, 6, 2, 0, 3, 2, 1, 4, 5, 6, 7};
static const int32_t DART_CELL_OFFSETS[] = {0, 6}, DART_FACES[] = {0, 1, 2, 3, 4, 5};

static const double SIMPLEX_4D[] = {0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
static const int32_t SIMPLEX_OFFSETS[] = {0, 4, 8, 12, 16, 20};
static const int32_t SIMPLEX_VERTICES[] = {1, 2, 3, 4, 0, 2, 3, 4, 0, 1, 3, 4, 0, 1, 2, 4, 0, 1, 2, 3};

static const double TETRAHEDRON_NORMALS[] = {-1, 0, 0, 0, -1, 0, 0, 0, -1, 1, 1, 1};
static const double TETRAHEDRON_BOUNDS[] = {0, 0, 0, 1};

/* A quarter of the unit disk: a rational arc, and two radii. */
static const int32_t ARC_DEGREE[] = {2}, ARC_SIZE[] = {3};
static const double ARC_KNOTS[] = {0, 0, 0, 1, 1, 1}, ARC_XY[] = {1, 0, 1, 1, 0, 1};
static const double ARC_WEIGHTS[] = {1, 0.7071067811865476, 1};
static const double RADII_XY[] = {0, 1, 0, 0, 1, 0};

/* A triangle with straight edges and a bulge in the middle, which closes the walls of a tetrahedron. */
static const double BULGE_XYZ[] = {0, 0, 1, .25, 0, .75, .75, 0, .25, 1, 0, 0,     0, .25, .75,
                                   .5, .5, .5, .75, .25, 0, 0, .75, .25, .25, .75, 0, 0, 1, 0};
static const double WALLS_XYZ[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 1, 0};

/* A quarter of the ellipse whose center and half axes are the four numbers at user. */
static inline int32_t elliptic_arc(int32_t dim, int32_t n, const double *t, double *x, double *tangents,
                                   void *user) {
    const double *center = user, *radii = center + 2;
    for (int32_t p = 0; p < n; p++) {
        const double c = cos(QUARTER_TURN * t[p]), s = sin(QUARTER_TURN * t[p]);
        x[p * dim] = center[0] + radii[0] * c;
        x[p * dim + 1] = center[1] + radii[1] * s;
        tangents[p * dim] = -QUARTER_TURN * radii[0] * s;
        tangents[p * dim + 1] = QUARTER_TURN * radii[1] * c;
    }
    return 0;
}

/* The constant at user, or 1 for NULL. */
static inline int32_t constant(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values,
                               int32_t cell, void *user) {
    (void)dim, (void)x, (void)cell;
    for (int32_t k = 0; k < n * n_values; k++) values[k] = user ? *(const double *)user : 1;
    return 0;
}

/* A jump across x = y / 3, which no refinement resolves. */
static inline int32_t step(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values,
                           int32_t cell, void *user) {
    (void)cell, (void)user;
    for (int32_t k = 0; k < n * n_values; k++) {
        const double *point = x + k / n_values * dim;
        values[k] = point[0] > point[dim - 1] / 3;
    }
    return 0;
}

#endif
