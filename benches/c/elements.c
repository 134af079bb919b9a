/* Builds the grid of elements.h. */
#include "elements.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const int32_t TETRAHEDRON_FACES[] = {0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1};
static const int32_t HEXAHEDRON_FACES[] = {0, 4, 7, 3, 1, 2, 6, 5, 0, 1, 5, 4, 3, 7, 6, 2, 0, 3, 2, 1, 4, 5, 6, 7};

/* The cells of one box, whose corner k is high on the axes that are the bits of k. */
static const struct {
    const char *name;
    int32_t shape, dim, n_corners, per_box, is_shaken, in_box[24];
} KINDS[] = {
    {"triangle", SBC_TRIANGLE, 2, 3, 2, 1, {0, 1, 3, 0, 3, 2}},
    {"quadrilateral", SBC_QUADRILATERAL, 2, 4, 1, 1, {0, 1, 3, 2}},
    {"tetrahedron", SBC_TETRAHEDRON, 3, 4, 6, 1,
     {0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7}},
    {"hexahedron", SBC_HEXAHEDRON, 3, 8, 1, 0, {0, 1, 3, 2, 4, 5, 7, 6}},
    {"warped", SBC_HEXAHEDRON, 3, 8, 1, 1, {0, 1, 3, 2, 4, 5, 7, 6}},
};

static double noise(void) { return 2.0 * rand() / RAND_MAX - 1; }

/* The nodes are shaken, or else seen in perspective, which keeps faces flat. */
static void place_nodes(element_grid *grid, int side, int is_shaken) {
    grid->x = allocate(grid->n_vertices, grid->dim * sizeof *grid->x);
    for (int node = 0; node < grid->n_vertices; node++) {
        const int at[3] = {node % (side + 1), node / (side + 1) % (side + 1), node / (side + 1) / (side + 1)};
        const double depth = side + (is_shaken ? 0 : 0.3 * at[0] + 0.2 * at[1] - 0.25 * at[2]);
        for (int axis = 0; axis < grid->dim; axis++)
            grid->x[grid->dim * node + axis] = (at[axis] + (is_shaken ? 0.15 * noise() : 0)) / depth;
    }
}

static void make_cutters(element_grid *grid, int cell, double size) {
    const double *x = corners_of(grid, cell);
    plane *knife = grid->knives + cell;
    for (int axis = 0; axis < grid->dim; axis++) {
        for (int k = 0; k < grid->n_corners; k++) knife->point[axis] += x[grid->dim * k + axis] / grid->n_corners;
        knife->point[axis] += 0.05 * size * noise();
        knife->normal[axis] = noise();
    }
    if (grid->dim == 2) return;
    for (int k = 0; k < 3 * grid->n_corners; k++) {
        const double offset = x[k] - knife->point[k % 3];
        grid->levels[cell * grid->n_corners + k / 3] += offset * (knife->normal[k % 3] + offset);
    }
    for (int face = 0; face < grid->n_faces; face++) {
        const int32_t *loop = grid->faces + face * grid->face_size;
        const double *a = x + 3 * loop[0], *b = x + 3 * loop[1], *c = x + 3 * loop[2];
        plane *wall = grid->walls + cell * grid->n_faces + face;
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            wall->normal[i] =
                ((b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j])) / size / size + 0.2 * noise();
            wall->point[i] = (a[i] + b[i] + c[i]) / 3 + 0.04 * size * noise();
        }
    }
}

element_grid make_grid(void) {
    size_t kind = 0;
    while (strcmp(KINDS[kind].name, text_argument("shape")))
        if (++kind == sizeof KINDS / sizeof *KINDS) fail("no such shape");
    const int side = int_argument("side"), dim = KINDS[kind].dim;
    const int n = KINDS[kind].n_corners, per_box = KINDS[kind].per_box;
    element_grid grid = {.shape = KINDS[kind].shape, .dim = dim, .n_corners = n,
                         .is_warped = n == 8 && KINDS[kind].is_shaken,
                         .n_cells = per_box * (int)pow(side, dim), .n_vertices = (int)pow(side + 1, dim)};
    if (dim == 3) {
        grid.n_faces = n == 4 ? 4 : 6, grid.face_size = n == 4 ? 3 : 4;
        grid.faces = n == 4 ? TETRAHEDRON_FACES : HEXAHEDRON_FACES;
    }
    place_nodes(&grid, side, KINDS[kind].is_shaken);
    grid.numbers = allocate(grid.n_cells, n * sizeof *grid.numbers);
    grid.corners = allocate(grid.n_cells, n * dim * sizeof *grid.corners);
    grid.levels = allocate(grid.n_cells, n * sizeof *grid.levels);
    grid.knives = allocate(grid.n_cells, sizeof *grid.knives);
    grid.walls = allocate(grid.n_cells, grid.n_faces * sizeof *grid.walls);
    for (int cell = 0; cell < grid.n_cells; cell++) {
        for (int k = 0, box = cell / per_box; k < n; k++) {
            const int high = KINDS[kind].in_box[cell % per_box * n + k];
            const int at[3] =
                {box % side + (high & 1), box / side % side + (high >> 1 & 1), box / side / side + (high >> 2)};
            const int node = grid.numbers[cell * n + k] = (at[2] * (side + 1) + at[1]) * (side + 1) + at[0];
            memcpy(grid.corners + (cell * n + k) * dim, grid.x + node * dim, dim * sizeof *grid.x);
        }
        make_cutters(&grid, cell, 1.0 / side);
    }
    return grid;
}

double digest_of_moments(int dim, int degree, const double *moments) {
    double sum = 0;
    for (int64_t m = 0; m < sbc_monomial_count(dim, degree); m++) sum += moments[m] / (1 + m);
    return sum;
}

double digest_of_rule(const double *center, int64_t n, const double *x, const double *w, const double *normals) {
    double sum = 0;
    for (int64_t q = 0; q < n; q++, x += 3) {
        const double linear = 1 + (x[0] - center[0]) + 0.7 * (x[1] - center[1]) - 0.4 * (x[2] - center[2]);
        sum += w[q] * linear * linear * (normals ? 3 + normals[3 * q] - normals[3 * q + 2] : 1);
    }
    return sum;
}
