/* The integral of x y over a U-shaped cell, which no fan of triangles from one point can tile. */
#include <stdio.h>

#include "sbc.h"

int main(void) {
    const double xy[] = {0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3};
    sbc_region *cell = sbc_region_new();
    sbc_rule *rule = sbc_rule_new();
    sbc_options *options = sbc_options_new();
    if (sbc_options_set_degree(options, 2) || sbc_options_set_scheme(options, SBC_SCHEME_POSITIVE) ||
        sbc_region_set_polygon(cell, 8, xy, 0, NULL, 0) || sbc_rule_build(rule, cell, options)) {
        fprintf(stderr, "%s\n", sbc_last_error());
        return 1;
    }
    const double *x = sbc_rule_points(rule), *w = sbc_rule_weights(rule);
    double sum = 0;
    for (int64_t q = 0; q < sbc_rule_size(rule); q++) sum += w[q] * x[2 * q] * x[2 * q + 1];
    printf("%.12f\n", sum);
    sbc_options_free(options);
    sbc_rule_free(rule);
    sbc_region_free(cell);
    return 0;
}
