/* Prints integrals that go through both the vector kernels and libm, with every digit. */
#include "../c/expect.h"

static int32_t x_squared(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell,
                         void *user) {
    (void)n_values, (void)cell, (void)user;
    for (int32_t p = 0; p < n; p++) values[p] = x[p * dim] * x[p * dim];
    return 0;
}

int main(void) {
    const double corners[] = {0, 0, 0, 1.1, 0, 0.1, 0.2, 0.9, 0, 0.1, 0.3, 1.3};
    sbc_region *region = sbc_region_new();
    sbc_options *options = sbc_options_new();
    EXPECT_OK(sbc_region_set_element(region, SBC_TETRAHEDRON, corners));
    for (int k = 0; k < 40; k++) {
        const double source[] = {0.02 * k, 0.3, 0.2};
        double integral;
        EXPECT_OK(sbc_options_set_singularity(options, 3, 0, source, NULL, 0.1 + 0.05 * k));
        EXPECT_OK(sbc_options_set_kernel_in_weights(options, 1));
        EXPECT_OK(sbc_integrate(region, options, x_squared, NULL, 1, &integral));
        printf("%.17g\n", integral);
    }
    sbc_options_free(options);
    sbc_region_free(region);
    return EXIT_SUCCESS;
}
