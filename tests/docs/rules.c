/* Runs the snippets of docs/rules.md. */
#include "harness.h"

#include "rules_3.c"

static void compress(const sbc_region *cell, sbc_options *options, sbc_rule *rule) {
    sbc_status status;
#include "rules_1.c"
    EXPECT_OK(status);
    EXPECT(sbc_rule_size(rule) <= 35);
    for (int64_t q = 0; q < sbc_rule_size(rule); q++) EXPECT(sbc_rule_weights(rule)[q] > 0);
    printf("%d, %d, %d and %d at degree 2, 4, 6 and 10 in 3D\n", (int)sbc_monomial_count(3, 2),
           (int)sbc_monomial_count(3, 4), (int)sbc_monomial_count(3, 6), (int)sbc_monomial_count(3, 10));
}

static void scaled_moments(const sbc_region *cell) {
    sbc_status status;
#include "rules_2.c"
    EXPECT_OK(status);
    EXPECT_CLOSE(moments[4], 1.0 / 36);
}

static void adapt(const sbc_region *cube) {
    sbc_status status;
#include "rules_4.c"
    EXPECT_OK(status);
    EXPECT(fabs(integral - sin(k) / k) <= 1e-10 * integral && error <= 1e-10 * integral);
}

/* A simplex is one sector. */
static void print_sizes(const char *name, int32_t shape, const double *corners, sbc_options *options, sbc_rule *rule) {
    const int32_t degrees[] = {2, 4, 6, 10};
    sbc_region *simplex = sbc_region_new();
    EXPECT_OK(sbc_region_set_element(simplex, shape, corners));
    printf("| %s |", name);
    for (int k = 0; k < 4; k++) {
        EXPECT_OK(sbc_options_set_degree(options, degrees[k]) || sbc_rule_build(rule, simplex, options));
        printf(" %d |", (int)sbc_rule_size(rule));
    }
    printf("\n");
    sbc_region_free(simplex);
}

int main(void) {
    const double triangle[] = {0, 0, 1, 0, 0, 1}, tetrahedron[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    sbc_region *cube = new_unit_cube();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    print_sizes("Triangle", SBC_TRIANGLE, triangle, options, rule);
    print_sizes("Tetrahedron", SBC_TETRAHEDRON, tetrahedron, options, rule);
    compress(cube, options, rule);
    scaled_moments(cube);
    adapt(cube);
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(cube);
    return 0;
}
