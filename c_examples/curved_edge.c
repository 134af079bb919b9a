/* A cell of a plate with a round hole: the square [0, 2]^2 less the unit disc. Its curved edge is an interval
 * of the hole's NURBS curve, which the cells round the hole share. */
#include <math.h>
#include <stdio.h>

#include "sbc.h"

/* The circle runs counter-clockwise. A cell lies left of its edges, so the arc is reversed. */
static sbc_status add_arc(sbc_region *cell, double from, double to) {
    const double points[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0};
    const double s = sqrt(0.5), weights[] = {1, s, 1, s, 1, s, 1, s, 1};
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    const int32_t degree = 2, size = 9;
    sbc_region *interval = sbc_region_new();
    sbc_status status = sbc_region_set_box(interval, 1, &from, &to);
    if (!status)
        status = sbc_region_add_nurbs(cell, &degree, &size, knots, points, weights, interval, SBC_REVERSED);
    sbc_region_free(interval);
    return status;
}

static sbc_status set_cell(sbc_region *cell) {
    const double corners[] = {1, 0, 2, 0, 2, 2, 0, 2, 0, 1};
    sbc_status status = sbc_region_begin(cell, 2);
    if (!status) status = add_arc(cell, 0, 1);
    for (int edge = 0; edge < 4 && !status; edge++)
        status = sbc_region_add_facet(cell, 2, corners + 2 * edge, 0);
    return status ? status : sbc_region_end(cell, 0);
}

int main(void) {
    sbc_region *cell = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *inside = sbc_rule_new(), *edges = sbc_rule_new();
    int failed = set_cell(cell) || sbc_options_set_tolerance(options, 1e-13) ||
                 sbc_rule_build(inside, cell, options) || sbc_rule_build_boundary(edges, cell, options);
    if (failed) {
        fprintf(stderr, "%s\n", sbc_last_error());
    } else {
        const double *x = sbc_rule_points(inside), *w = sbc_rule_weights(inside);
        double area = 0, integral = 0, length = 0, force = 0;
        for (int64_t q = 0; q < sbc_rule_size(inside); q++) {
            area += w[q];
            integral += w[q] * x[2 * q] * x[2 * q + 1];
        }
        /* The arc was added first, so it is part 0. A unit pressure pushes against the outward normal. */
        const double *ds = sbc_rule_weights(edges), *normals = sbc_rule_normals(edges);
        const int64_t *offsets = sbc_rule_offsets(edges);
        for (int64_t q = offsets[0]; q < offsets[1]; q++) {
            length += ds[q];
            force -= ds[q] * normals[2 * q];
        }
        printf("area     %.10f\n", area);
        printf("integral %.10f, of x y\n", integral);
        printf("arc      %.10f\n", length);
        printf("force    %.10f, along x\n", force);
    }
    sbc_rule_free(edges);
    sbc_rule_free(inside);
    sbc_options_free(options);
    sbc_region_free(cell);
    return failed;
}
