/* Runs a function inside an integrand on one of a mesh's helper threads. */
#ifndef ON_HELPERS_H
#define ON_HELPERS_H

#include <pthread.h>
#include <sched.h>

#include "expect.h"
#include "grid.h"

typedef struct {
    void (*action)(void);
    pthread_t caller;
    pthread_mutex_t lock;
    int is_done;
} helper_task;

/* The caller waits for a helper, or it might take every cell itself. */
static inline int32_t act_on_helper(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values,
                                    int32_t cell, void *user) {
    (void)dim, (void)x, (void)n_values, (void)cell;
    helper_task *task = user;
    for (int is_done = 0; !is_done;) {
        pthread_mutex_lock(&task->lock);
        if (!task->is_done && !pthread_equal(pthread_self(), task->caller)) task->action(), task->is_done = 1;
        is_done = task->is_done;
        pthread_mutex_unlock(&task->lock);
        if (!is_done) sched_yield();
    }
    for (int32_t p = 0; p < n; p++) values[p] = 1;
    return 0;
}

static inline void run_on_helper(void (*action)(void)) {
    static double integrals[GRID_CELLS];
    helper_task task = {action, pthread_self(), PTHREAD_MUTEX_INITIALIZER, 0};
    sbc_mesh *mesh = sbc_mesh_new();
    EXPECT_OK(set_grid(mesh));
    EXPECT_OK(sbc_mesh_set_threads(mesh, 3));
    EXPECT_OK(sbc_mesh_integrate(mesh, 0, GRID_CELLS, NULL, act_on_helper, &task, 1, integrals));
    sbc_mesh_free(mesh);
}

#endif
