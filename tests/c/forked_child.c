/* A child has none of its parent's threads, yet must be able to use, refill and free a threaded mesh. */
#define _POSIX_C_SOURCE 200809L

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "expect.h"
#include "grid.h"

static int32_t xy(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell,
                  void *user) {
    (void)n_values, (void)cell, (void)user;
    for (int32_t p = 0; p < n; p++) values[p] = x[p * dim] * x[p * dim + 1];
    return 0;
}

static void expect_same_bits(const sbc_mesh *mesh, const double *before) {
    double after[GRID_CELLS] = {0};
    EXPECT_OK(sbc_mesh_integrate(mesh, 0, GRID_CELLS, NULL, xy, NULL, 1, after));
    EXPECT(memcmp(before, after, sizeof after) == 0);
}

int main(void) {
    sbc_mesh *mesh = sbc_mesh_new();
    EXPECT_OK(sbc_mesh_set_threads(mesh, 4));
    EXPECT_OK(set_grid(mesh));
    double before[GRID_CELLS];
    EXPECT_OK(sbc_mesh_integrate(mesh, 0, GRID_CELLS, NULL, xy, NULL, 1, before));
    for (int row = 0; row < GRID_SIDE; row++)
        for (int column = 0; column < GRID_SIDE; column++)
            EXPECT_CLOSE(before[row * GRID_SIDE + column], (column + 0.5) * (row + 0.5));

    const pid_t child = fork();
    EXPECT(child >= 0);
    alarm(60); /* a hang becomes a failure */
    expect_same_bits(mesh, before);
    EXPECT_OK(set_grid(mesh));
    expect_same_bits(mesh, before);
    sbc_mesh_free(mesh);
    if (child == 0) return EXIT_SUCCESS;

    int status;
    EXPECT(waitpid(child, &status, 0) == child);
    EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
    return EXIT_SUCCESS;
}
