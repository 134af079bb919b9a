// C++ links against the header's names, and a lambda serves as an integrand.
#include <memory>

#include "expect.h"

int main() {
    std::unique_ptr<sbc_region, decltype(&sbc_region_free)> region(sbc_region_new(), sbc_region_free);
    const double low[] = {0, 0, 0}, high[] = {1, 2, 3};
    EXPECT_OK(sbc_region_set_box(region.get(), 3, low, high));

    const sbc_integrand yz = [](int32_t dim, int32_t n, const double *x, int32_t, double *values, int32_t,
                                void *) -> int32_t {
        for (int32_t p = 0; p < n; p++) values[p] = x[p * dim + 1] * x[p * dim + 2];
        return 0;
    };
    double integral = 0;
    EXPECT_OK(sbc_integrate(region.get(), nullptr, yz, nullptr, 1, &integral));
    EXPECT_CLOSE(integral, 9.0);
}
