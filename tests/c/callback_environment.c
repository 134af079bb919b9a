/* A callback runs in the floating-point environment of the call that it belongs to, however calls are nested,
 * and the flags that it raises reach the caller. The library's own never do. */
#define _GNU_SOURCE

#include <fenv.h>

#include "on_helpers.h"

static volatile double zero = 0, sink;
static void divide_by_zero(void) { sink = 1 / zero; }
static void divide_zero_by_zero(void) { sink = zero / zero; }
static void divide_long_by_zero(void) { sink = (double)(1 / (long double)zero); }
static void do_nothing(void) {}

/* What the callbacks do besides their job. */
static void (*in_integrand)(void) = do_nothing, (*in_map)(void) = do_nothing;

static int32_t one(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell,
                   void *user) {
    (void)dim, (void)x, (void)n_values, (void)cell, (void)user;
    in_integrand();
    for (int32_t p = 0; p < n; p++) values[p] = 1;
    return 0;
}

/* The diagonal from (0, 0) to (1, 1), which takes no arithmetic. */
static int32_t diagonal(int32_t dim, int32_t n, const double *t, double *x, double *tangents, void *user) {
    (void)user;
    in_map();
    for (int32_t k = 0; k < dim * n; k++) x[k] = t[k / dim], tangents[k] = 1;
    return 0;
}

static sbc_region *triangle;

static void set_triangle(void) {
    const double legs[] = {1, 1, 0, 1, 0, 0};
    EXPECT_OK(sbc_region_begin(triangle, 2));
    EXPECT_OK(sbc_region_add_mapped(triangle, diagonal, NULL, NULL, 0));
    EXPECT_OK(sbc_region_add_facet(triangle, 2, legs, 0));
    EXPECT_OK(sbc_region_add_facet(triangle, 2, legs + 2, 0));
    EXPECT_OK(sbc_region_end(triangle, 0));
}

static void integrate(void) {
    double area;
    EXPECT_OK(sbc_integrate(triangle, NULL, one, NULL, 1, &area));
}

static void integrate_adaptively(void) {
    double area;
    EXPECT_OK(sbc_integrate_adaptive(triangle, NULL, one, NULL, 1, 1e-9, 0, 100000, &area, NULL, NULL));
}

static void integrate_on_helper(void) { run_on_helper(integrate); }

static int flags_after(void (*call)(void), void (*integrand)(void), void (*map)(void)) {
    in_integrand = integrand, in_map = map;
    feclearexcept(FE_ALL_EXCEPT);
    call();
    return fetestexcept(FE_ALL_EXCEPT);
}

static void expect_flags_are_kept(void) {
    void (*const calls[])(void) = {integrate, integrate_adaptively, integrate_on_helper};
    for (size_t k = 0; k < sizeof calls / sizeof *calls; k++) {
        EXPECT(flags_after(calls[k], do_nothing, do_nothing) == 0);
        EXPECT(flags_after(calls[k], divide_by_zero, do_nothing) == FE_DIVBYZERO);
        EXPECT(flags_after(calls[k], divide_long_by_zero, do_nothing) == FE_DIVBYZERO);
        EXPECT(flags_after(calls[k], do_nothing, divide_zero_by_zero) == FE_INVALID);
        EXPECT(flags_after(calls[k], divide_by_zero, divide_zero_by_zero) == (FE_DIVBYZERO | FE_INVALID));
    }
    EXPECT(flags_after(set_triangle, do_nothing, divide_by_zero) == FE_DIVBYZERO);
}

#ifdef __GLIBC__
/* Its nested callbacks divide by zero, which is harmless only in the environment that it sets. */
static void integrate_without_traps(void) {
    fenv_t given;
    fegetenv(&given);
    fesetenv(FE_DFL_ENV);
    EXPECT(flags_after(integrate, divide_by_zero, divide_by_zero) == FE_DIVBYZERO);
    in_integrand = integrate_without_traps, in_map = do_nothing;
    fesetenv(&given);
}

static void expect_nested_calls_follow_their_caller(void) {
    feclearexcept(FE_ALL_EXCEPT);
    if (feenableexcept(FE_DIVBYZERO) == -1) return;
    EXPECT(flags_after(integrate, integrate_without_traps, do_nothing) == 0);
    EXPECT(flags_after(integrate_on_helper, integrate_without_traps, do_nothing) == 0);
    EXPECT(fedisableexcept(FE_DIVBYZERO) == FE_DIVBYZERO);
}
#else
static void expect_nested_calls_follow_their_caller(void) {}
#endif

int main(void) {
    triangle = sbc_region_new();
    set_triangle();
    /* Valgrind emulates neither flags nor traps, and only watches the memory of these calls. */
    if (flags_after(divide_by_zero, do_nothing, do_nothing) == FE_DIVBYZERO) {
        expect_nested_calls_follow_their_caller();
        expect_flags_are_kept();
    } else {
        integrate_on_helper();
    }
    sbc_region_free(triangle);
    return EXIT_SUCCESS;
}
