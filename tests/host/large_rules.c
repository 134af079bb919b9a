/* Under a cap, a rule that does not fit is refused, yet its points can be streamed to a callback. */
#define _POSIX_C_SOURCE 200809L

#include "address_cap.h"
#include "specimens.h"

enum { SPARE = 16 << 20 };

static int32_t count_points(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values,
                            int32_t cell, void *user) {
    *(int64_t *)user += n;
    return constant(dim, n, x, n_values, values, cell, NULL);
}

int main(void) {
    sbc_region *region = sbc_region_new();
    sbc_mesh *mesh = sbc_mesh_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    const int32_t order = 100;
    const double volume = 0.3;
    EXPECT(set_specimen(region, DART_POLYHEDRON, IN_PLACE) && set_copies(mesh, 3, 1, IN_PLACE));
    EXPECT_OK(sbc_options_set_orders(options, 1, &order));
    EXPECT_OK(sbc_rule_build(rule, region, NULL));
    const int64_t small_size = sbc_rule_size(rule);

    cap_growth(SPARE);
    for (int is_mesh = 0; is_mesh <= 1; is_mesh++) {
        EXPECT((is_mesh ? sbc_rule_build_cells(rule, mesh, 0, 1, options) : sbc_rule_build(rule, region, options)) ==
               SBC_ERR_MEMORY);
        EXPECT(strstr(sbc_last_error(), "out of memory") && sbc_rule_size(rule) == 0);
        EXPECT_OK(sbc_rule_build(rule, region, NULL));
        EXPECT(sbc_rule_size(rule) == small_size);

        int64_t n_points = 0;
        double integral;
        EXPECT_OK(is_mesh ? sbc_mesh_integrate(mesh, 0, 1, options, count_points, &n_points, 1, &integral)
                          : sbc_integrate(region, options, count_points, &n_points, 1, &integral));
        EXPECT(n_points * 4 * sizeof(double) > 4 * SPARE);
        EXPECT_CLOSE(integral, volume);
    }
    return EXIT_SUCCESS;
}
