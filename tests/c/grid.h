/* A mesh with enough cells to keep several threads busy. */
#ifndef GRID_H
#define GRID_H

#include "sbc.h"

enum { GRID_SIDE = 64, GRID_CELLS = GRID_SIDE * GRID_SIDE };

/* Unit squares that fill [0, GRID_SIDE]^2, x running fastest. */
static inline sbc_status set_grid(sbc_mesh *mesh) {
    enum { ROW = GRID_SIDE + 1 };
    static double xy[ROW * ROW][2];
    static int32_t offsets[GRID_CELLS + 1], corners[GRID_CELLS][4];
    for (int32_t v = 0; v < ROW * ROW; v++) {
        xy[v][0] = v % ROW;
        xy[v][1] = v / ROW;
    }
    for (int32_t cell = 0; cell < GRID_CELLS; cell++) {
        const int32_t steps[4] = {0, 1, ROW + 1, ROW};
        for (int k = 0; k < 4; k++) corners[cell][k] = cell + cell / GRID_SIDE + steps[k];
        offsets[cell + 1] = 4 * (cell + 1);
    }
    return sbc_mesh_set_polygons(mesh, ROW * ROW, (const double *)xy, GRID_CELLS, offsets,
                                 (const int32_t *)corners, SBC_ZERO_BASED);
}

#endif
