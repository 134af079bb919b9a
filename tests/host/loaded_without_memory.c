/* Usage: loaded_without_memory LIBRARY
 * Under dlopen, a thread's first call needs memory for its thread-local values. Without any, it must fail cleanly. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <string.h>

#include "loaded.h"

#include "address_cap.h"

static sbc_rule *(*rule_new)(void);
static double (*rule_cancellation)(const sbc_rule *);
static sbc_status (*gauss_jacobi)(int32_t, double, double *, double *);
static int64_t (*monomial_count)(int32_t, int32_t);
static const char *(*last_error)(void);

static void *call_with_full_heap(void *unused) {
    double node, weight;
    cap_growth(0);
    exhaust_heap();
    EXPECT(*last_error() == 0 && rule_cancellation(NULL) == 1 && !rule_new());
    EXPECT(monomial_count(0, 2) == -1 && monomial_count(2, 2) == 6);
    EXPECT(gauss_jacobi(1, 0, &node, &weight) == SBC_ERR_MEMORY && strstr(last_error(), "out of memory"));
    lift_cap();
    EXPECT(gauss_jacobi(1, 0, &node, &weight) == SBC_OK && node == 0.5);
    EXPECT(gauss_jacobi(-1, 0, &node, &weight) != SBC_OK && strstr(last_error(), "sbc_gauss_jacobi"));
    return unused;
}

/* A function that has no status must claim that memory too, or its message is lost. */
static void *count_first(void *unused) {
    EXPECT(monomial_count(0, 2) == -1 && strstr(last_error(), "sbc_monomial_count"));
    return unused;
}

int main(int argc, char **argv) {
    pthread_t thread;
    EXPECT(argc == 2 && (library = dlopen(argv[1], RTLD_NOW)));
    LOAD(rule_new), LOAD(rule_cancellation), LOAD(gauss_jacobi), LOAD(monomial_count), LOAD(last_error);
    call_with_full_heap(NULL);
    EXPECT(pthread_create(&thread, NULL, call_with_full_heap, NULL) == 0 && pthread_join(thread, NULL) == 0);
    EXPECT(pthread_create(&thread, NULL, count_first, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return EXIT_SUCCESS;
}
