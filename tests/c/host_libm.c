/* Linking the library leaves the host with the C library's own mathematical functions. */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>

#include "expect.h"

int main(void) {
    double node, weight, (*libm_cbrt)(double), (*volatile own_cbrt)(double) = cbrt;
    double (*volatile own_sqrt)(double) = sqrt, (*volatile own_fmod)(double, double) = fmod;
    EXPECT_OK(sbc_gauss_jacobi(1, 0, &node, &weight));

    /* ISO C has no cast from dlsym's result to a function pointer. */
    EXPECT((*(void **)&libm_cbrt = dlsym(RTLD_NEXT, "cbrt")));
    for (int k = 1; k < 1000; k++) EXPECT(own_cbrt(k / 7.0) == libm_cbrt(k / 7.0));

    if (math_errhandling & MATH_ERRNO) {
        errno = 0;
        EXPECT(isnan(own_sqrt(-1)) && errno == EDOM);
        errno = 0;
        EXPECT(isnan(own_fmod(1, 0)) && errno == EDOM);
    }
    return EXIT_SUCCESS;
}
