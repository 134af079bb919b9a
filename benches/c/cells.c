/* Reads the mesh of cells.h, and evaluates its probe. */
#include "cells.h"

#include <stdio.h>

static void *read_array(FILE *file, size_t count, size_t size) {
    void *array = allocate(count, size);
    if (fread(array, size, count, file) != count) fail("the mesh file is cut short");
    return array;
}

cell_arrays read_cells(const char *path) {
    int32_t sizes[4];
    FILE *file = fopen(path, "rb");
    if (!file || fread(sizes, sizeof sizes, 1, file) != 1) fail("cannot read the mesh file");
    cell_arrays cells = {.dim = sizes[0], .n_vertices = sizes[1], .n_faces = sizes[2], .n_cells = sizes[3]};
    cells.slope = read_array(file, cells.dim, sizeof(double));
    cells.x = read_array(file, cells.n_vertices, cells.dim * sizeof(double));
    cells.centers = read_array(file, cells.n_cells, cells.dim * sizeof(double));
    cells.cell_offsets = read_array(file, cells.n_cells + 1, sizeof(int32_t));
    cells.face_offsets = read_array(file, cells.n_faces + 1, sizeof(int32_t));
    cells.face_vertices = read_array(file, cells.face_offsets[cells.n_faces], sizeof(int32_t));
    fclose(file);

    cells.cell_faces = allocate(cells.n_faces, sizeof(int32_t));
    cells.face_sizes = allocate(cells.n_faces, sizeof(int32_t));
    for (int face = 0; face < cells.n_faces; face++) {
        cells.cell_faces[face] = face;
        cells.face_sizes[face] = cells.face_offsets[face + 1] - cells.face_offsets[face];
    }
    return cells;
}

void prepare_mesh(sbc_mesh *mesh, const cell_arrays *cells) {
    if (cells->dim == 2)
        must(sbc_mesh_set_polygons(mesh, cells->n_vertices, cells->x, cells->n_cells, cells->face_offsets,
                                   cells->face_vertices, SBC_ZERO_BASED));
    else
        must(sbc_mesh_set_polyhedra(mesh, cells->n_vertices, cells->x, cells->n_faces, cells->face_offsets,
                                    cells->face_vertices, cells->n_cells, cells->cell_offsets, cells->cell_faces,
                                    SBC_ZERO_BASED));
}

double probe_at(const cell_arrays *cells, int cell, int degree, const double *x) {
    const double *center = cells->centers + cells->dim * cell;
    double base = 1, power = 1;
    for (int axis = 0; axis < cells->dim; axis++) base += cells->slope[axis] * (x[axis] - center[axis]);
    while (degree--) power *= base;
    return power;
}

double probe_by_rule(const cell_arrays *cells, int cell, int degree, int64_t n, const double *x, const double *w) {
    double sum = 0;
    for (int64_t q = 0; q < n; q++) sum += w[q] * probe_at(cells, cell, degree, x + cells->dim * q);
    return sum;
}

double probe_by_moments(const cell_arrays *cells, int degree, const double *moments) {
    double sum = 0;
    for (int32_t i = 0; i <= degree; i++)
        for (int32_t j = 0; i + j <= degree; j++)
            for (int32_t k = 0; i + j + k <= degree; k++) {
                const int32_t exponents[] = {i, j, k};
                double term = moments[sbc_monomial_index(3, exponents)];
                for (int axis = 0, left = degree; axis < 3; axis++)
                    for (int n = 1; n <= exponents[axis]; n++) term *= cells->slope[axis] * left-- / n;
                sum += term;
            }
    return sum;
}
