/* A mesh of nonconvex cells: slanted prisms over a grid whose inner edges are bent in the middle. */
#ifndef GRID_H
#define GRID_H

#include <stdint.h>

enum { CELL_FACES = 10, MOST_CORNERS = 8 };

/* Vertices and the midpoints of edges are numbered on one lattice, so an edge's node is the mean of its ends. */
typedef struct {
    int32_t n_nodes, n_faces, n_cells;
    double (*xyz)[3];
    int32_t *face_offsets, *face_vertices, *cell_offsets, *cell_faces;
} grid;

/* With n cells along each side. Faces run as they happen to, whichever cell looks at them. */
grid make_grid(int n);
void free_grid(grid *g);

/* Zeros, or the program ends. */
void *allocate(int count, int size);

#endif
