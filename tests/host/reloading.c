/* Usage: reloading LIBRARY
 * A plug-in host loads and unloads the library again and again, while threads that used it live on. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <string.h>

#include "loaded.h"

enum { N_THREADS = 3, N_LOADS = 20 };

static pthread_barrier_t barrier;

/* Fills the thread's buffers and the shared caches, and returns a message. */
static const char *use_library(void) {
    sbc_region *(*region_new)(void);
    void (*region_free)(sbc_region *);
    sbc_status (*region_set_element)(sbc_region *, int32_t, const double *);
    sbc_status (*region_moments)(const sbc_region *, int32_t, const double *, double, double *);
    const char *(*last_error)(void);
    LOAD(region_new), LOAD(region_free), LOAD(region_set_element), LOAD(region_moments), LOAD(last_error);

    const double dart[] = {0, 0, 4, 0, 1, 1, 0, 4};
    double moments[10];
    sbc_region *region = region_new();
    EXPECT_OK(region_set_element(region, SBC_QUADRILATERAL, dart));
    EXPECT_OK(region_moments(region, 3, NULL, 1, moments));
    EXPECT_CLOSE(moments[0], 4.0);
    EXPECT(region_moments(region, -1, NULL, 1, moments) == SBC_ERR_ARGUMENT);
    region_free(region);
    return last_error();
}

static void *outlive_library(void *unused) {
    const char *message = use_library();
    pthread_barrier_wait(&barrier);
    /* Between the two, the library is closed. */
    pthread_barrier_wait(&barrier);
    EXPECT(strstr(message, "sbc_region_moments: the degree is -1"));
    return unused;
}

int main(int argc, char **argv) {
    EXPECT(argc == 2 && pthread_barrier_init(&barrier, NULL, N_THREADS + 1) == 0);
    for (int load = 0; load < N_LOADS; load++) {
        EXPECT(library = dlopen(argv[1], load % 2 ? RTLD_NOW | RTLD_GLOBAL : RTLD_LAZY | RTLD_LOCAL));
        pthread_t threads[N_THREADS];
        for (int k = 0; k < N_THREADS; k++) EXPECT(pthread_create(&threads[k], NULL, outlive_library, NULL) == 0);
        /* Late, since a thread's pending destructors alone would keep the library loaded. */
        if (load >= N_LOADS / 2) use_library();
        pthread_barrier_wait(&barrier);
        EXPECT(dlclose(library) == 0);
        pthread_barrier_wait(&barrier);
        for (int k = 0; k < N_THREADS; k++) EXPECT(pthread_join(threads[k], NULL) == 0);
    }
    return EXIT_SUCCESS;
}
