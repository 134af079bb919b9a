/* Builds the mesh of grid.h. */
#include "grid.h"

#include <stdio.h>
#include <stdlib.h>

/* The corners of a cell's octagon, in half cells. */
static const int corner_i[] = {0, 1, 2, 2, 2, 1, 0, 0}, corner_j[] = {0, 0, 0, 1, 2, 2, 2, 1};

void *allocate(int count, int size) {
    void *memory = calloc((size_t)count, (size_t)size);
    if (!memory) perror("calloc"), exit(1);
    return memory;
}

/* Places the vertex at (i, j) in half cells on layer k, and returns its node. */
static int32_t vertex(grid *g, int n, int i, int j, int k) {
    const int32_t node = 2 * (i + (4 * n + 1) * (j + (4 * n + 1) * k));
    const double x = (0.5 * i + (j % 2 && i % (2 * n) ? 0.2 : 0)) / n, z = (double)k / n;
    const double y = (0.5 * j + (i % 2 && j % (2 * n) ? 0.2 : 0)) / n;
    g->xyz[node][0] = x + 0.2 * z;
    g->xyz[node][1] = y - 0.1 * z;
    g->xyz[node][2] = z + 0.3 * x + 0.1 * y;
    return node;
}

/* The number of the face with these corners. `known` has, at the mean of their nodes, that number plus 1. */
static int32_t face(grid *g, int32_t *known, const int32_t *corners, int size) {
    int32_t sum = 0;
    for (int k = 0; k < size; k++) sum += corners[k];
    if (!known[sum / size]) {
        const int32_t start = g->face_offsets[g->n_faces];
        for (int k = 0; k < size; k++) g->face_vertices[start + k] = corners[k];
        g->face_offsets[++g->n_faces] = start + size;
        known[sum / size] = g->n_faces;
    }
    return known[sum / size] - 1;
}

grid make_grid(int n) {
    grid g = {.n_nodes = (4 * n + 1) * (4 * n + 1) * (2 * n + 1), .n_cells = n * n * n};
    int32_t *known = allocate(g.n_nodes, sizeof *known);
    g.xyz = allocate(g.n_nodes, sizeof *g.xyz);
    g.face_offsets = allocate(CELL_FACES * g.n_cells + 1, sizeof(int32_t));
    g.face_vertices = allocate(MOST_CORNERS * CELL_FACES * g.n_cells, sizeof(int32_t));
    g.cell_offsets = allocate(g.n_cells + 1, sizeof(int32_t));
    g.cell_faces = allocate(CELL_FACES * g.n_cells, sizeof(int32_t));
    for (int cell = 0; cell < g.n_cells; cell++) {
        int32_t ends[2][MOST_CORNERS], *faces = g.cell_faces + CELL_FACES * cell;
        for (int end = 0; end < 2; end++) {
            for (int k = 0; k < MOST_CORNERS; k++)
                ends[end][k] =
                    vertex(&g, n, cell % n * 2 + corner_i[k], cell / n % n * 2 + corner_j[k], cell / n / n + end);
            faces[end] = face(&g, known, ends[end], MOST_CORNERS);
        }
        for (int k = 0; k < MOST_CORNERS; k++) {
            const int next = (k + 1) % MOST_CORNERS;
            faces[2 + k] = face(&g, known, (const int32_t[]){ends[0][k], ends[0][next], ends[1][next], ends[1][k]}, 4);
        }
        g.cell_offsets[cell + 1] = CELL_FACES * (cell + 1);
    }
    free(known);
    return g;
}

void free_grid(grid *g) {
    free(g->xyz);
    free(g->face_offsets);
    free(g->face_vertices);
    free(g->cell_offsets);
    free(g->cell_faces);
}
