/* The library still works in a thread's and in the process's exit handlers, when its own have already run. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>

#include "expect.h"

static void measure_dart(void) {
    const double dart[] = {0, 0, 4, 0, 1, 1, 0, 4};
    double moments[6];
    sbc_region *region = sbc_region_new();
    EXPECT_OK(sbc_region_set_polygon(region, 4, dart, 0, NULL, 0));
    EXPECT_OK(sbc_region_moments(region, 2, NULL, 1, moments));
    EXPECT_CLOSE(moments[0], 4.0);
    sbc_region_free(region);
}

static void at_thread_exit(void *has_run) {
    measure_dart();
    *(int *)has_run = 1;
}

static void *work(void *has_run) {
    pthread_key_t key;
    EXPECT(pthread_key_create(&key, at_thread_exit) == 0 && pthread_setspecific(key, has_run) == 0);
    measure_dart();
    return NULL;
}

int main(void) {
    pthread_t thread;
    int has_run = 0;
    EXPECT(pthread_create(&thread, NULL, work, &has_run) == 0 && pthread_join(thread, NULL) == 0 && has_run);
    EXPECT(atexit(measure_dart) == 0);
    measure_dart();
    return EXIT_SUCCESS;
}
