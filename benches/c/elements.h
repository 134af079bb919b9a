/* A grid of standard elements, what cuts each of them, and the figure by which results on it are compared. */
#ifndef BENCH_ELEMENTS_H
#define BENCH_ELEMENTS_H

#include "support.h"

typedef struct {
    double point[3], normal[3];
} plane;

typedef struct {
    int32_t shape, dim, n_corners, n_faces, face_size, is_warped, n_cells, n_vertices;
    const int32_t *faces; /* outward, in the library's order */
    double *x;
    int32_t *numbers;
    /* For each cell: its corners; a plane through it; a sphere's level set; the faces of an element that
     * overlaps it. */
    double *corners, *levels;
    plane *knives, *walls;
} element_grid;

/* Arguments: shape, which is triangle, quadrilateral, tetrahedron, hexahedron or warped; and side, the boxes
 * to an edge. */
element_grid make_grid(void);

static inline const double *corners_of(const element_grid *grid, int cell) {
    return grid->corners + cell * grid->n_corners * grid->dim;
}

/* A positive sum to which every moment matters. They are about a point in the cell. */
double digest_of_moments(int dim, int degree, const double *moments);
/* The same kind of sum from a rule of degree 2 in 3D. Normals may be NULL. */
double digest_of_rule(const double *center, int64_t n, const double *x, const double *w, const double *normals);

#endif
