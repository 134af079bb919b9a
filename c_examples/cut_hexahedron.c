/* An XFEM element: a hexahedron is cut by a crack plane, and each side again by a material interface that is
 * given at the nodes. Each of the four pieces gets a small rule with positive weights and interior points. */
#include <stdio.h>

#include "sbc.h"

static const double corners[] = {0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0, 0, 0, 1, 2, 0, 1, 2, 1, 1, 0, 1, 1};
static const double crack_point[] = {0.5, 0, 0}, crack_normal[] = {4, -3, 0};
static const double level_set[] = {-1, -1, -1, -1, 3, 3, 3, 3}; /* zero at z = 1/4 */

/* The cut is the last part of a side's boundary. */
static sbc_status print_crack(const sbc_region *side, sbc_rule *rule) {
    sbc_status status = sbc_rule_build_boundary(rule, side, NULL);
    if (status) return status;
    double area = 0;
    for (int64_t q = sbc_rule_offsets(rule)[sbc_rule_parts(rule) - 1]; q < sbc_rule_size(rule); q++)
        area += sbc_rule_weights(rule)[q];
    printf("crack    %.10f, its area\n", area);
    return SBC_OK;
}

/* Prints a piece's volume, and adds its share to the integral. */
static sbc_status add_piece(int number, const sbc_region *piece, const sbc_options *options, sbc_rule *rule,
                            double *integral) {
    sbc_status status = sbc_rule_build(rule, piece, options);
    if (status) return status;
    const double *x = sbc_rule_points(rule), *w = sbc_rule_weights(rule);
    double volume = 0;
    for (int64_t q = 0; q < sbc_rule_size(rule); q++, x += 3) {
        volume += w[q];
        *integral += w[q] * x[0] * x[0] * x[1] * x[2];
    }
    printf("piece %d  %.10f, its volume, from %d points\n", number, volume, (int)sbc_rule_size(rule));
    return SBC_OK;
}

int main(void) {
    sbc_region *cell = sbc_region_new();
    sbc_region *sides[] = {sbc_region_new(), sbc_region_new()}, *pieces[] = {sbc_region_new(), sbc_region_new()};
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    double integral = 0;
    int failed = sbc_options_set_degree(options, 4) || sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED) ||
                 sbc_region_set_element(cell, SBC_HEXAHEDRON, corners) ||
                 sbc_region_split(cell, crack_point, crack_normal, sides[0], sides[1]) ||
                 print_crack(sides[0], rule);
    /* A side still takes values at the hexahedron's eight corners. */
    for (int side = 0; side < 2 && !failed; side++)
        failed = sbc_region_split_level_set(sides[side], 8, level_set, pieces[0], pieces[1]) ||
                 add_piece(2 * side, pieces[0], options, rule, &integral) ||
                 add_piece(2 * side + 1, pieces[1], options, rule, &integral);
    if (failed)
        fprintf(stderr, "%s\n", sbc_last_error());
    else
        printf("integral %.10f, of x^2 y z over all pieces\n", integral);
    sbc_rule_free(rule);
    sbc_options_free(options);
    for (int k = 0; k < 2; k++) {
        sbc_region_free(pieces[k]);
        sbc_region_free(sides[k]);
    }
    sbc_region_free(cell);
    return failed;
}
