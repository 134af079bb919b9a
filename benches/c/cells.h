/* A mesh as meshes.py writes it, and the polynomial by which results on it are checked. */
#ifndef BENCH_CELLS_H
#define BENCH_CELLS_H

#include "support.h"

/* Each cell has its own outward faces. In 2D a cell is its one face. */
typedef struct {
    int32_t dim, n_vertices, n_faces, n_cells;
    double *slope, *x, *centers;
    int32_t *cell_offsets, *cell_faces, *face_offsets, *face_sizes, *face_vertices;
} cell_arrays;

cell_arrays read_cells(const char *path);
void prepare_mesh(sbc_mesh *mesh, const cell_arrays *cells);

/* The probe is (1 + slope . (x - center))^degree, which holds every monomial up to the degree. */
double probe_at(const cell_arrays *cells, int cell, int degree, const double *x);
double probe_by_rule(const cell_arrays *cells, int cell, int degree, int64_t n, const double *x, const double *w);
double probe_by_moments(const cell_arrays *cells, int degree, const double *moments);

#endif
