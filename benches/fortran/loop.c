/* The element loops of loop.f90, in C. */
#include "../c/support.h"

double loop_in_c(int32_t kind, int32_t n, const double *x, const int32_t *counts, const int32_t *faces) {
    sbc_region *cell = sbc_region_new(), *side = sbc_region_new();
    sbc_rule *rule = sbc_rule_new();
    sbc_options *options = sbc_options_new();
    const double point[] = {0.5, 0.5, 0.5}, normal[] = {1, 2, 3};
    double sum = 0;
    must(sbc_options_set_degree(options, 4));
    for (int32_t e = 0; e < n; e++) {
        if (kind == 1) must(sbc_region_set_polygon(cell, 6, x, 0, NULL, 0));
        if (kind == 2) must(sbc_region_set_element(cell, SBC_TETRAHEDRON, x));
        if (kind == 3 || kind == 5) must(sbc_region_set_element(cell, SBC_HEXAHEDRON, x));
        if (kind == 4) must(sbc_region_set_polyhedron(cell, 12, x, 8, counts, faces, SBC_ONE_BASED | SBC_COUNTS));
        if (kind == 5) must(sbc_region_split(cell, point, normal, side, NULL));
        must(sbc_rule_build(rule, kind == 5 ? side : cell, options));
        const double *points = sbc_rule_points(rule), *weights = sbc_rule_weights(rule);
        const int64_t size = sbc_rule_size(rule), dim = sbc_rule_dim(rule);
        double integral = 0;
        for (int64_t q = 0; q < size; q++) integral += weights[q] * points[q * dim];
        sum += integral;
    }
    sbc_options_free(options);
    sbc_rule_free(rule);
    sbc_region_free(side);
    sbc_region_free(cell);
    return sum;
}
