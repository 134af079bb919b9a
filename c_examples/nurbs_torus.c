/* A torus as one NURBS patch: a volume integral to a tolerance, and the area from a boundary rule. */
#include <math.h>
#include <stdio.h>

#include "sbc.h"

/* Radii 3 and 1. Both parameters run round the nine-point circle. */
static sbc_status set_torus(sbc_region *torus) {
    const double circle[9][2] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0},
                                 {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4, /* u, round the axis */
                            0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}; /* v, round the tube */
    const int32_t degrees[] = {2, 2}, sizes[] = {9, 9};
    double points[81 * 3], weights[81];
    for (int k = 0; k < 81; k++) {
        int u = k % 9, v = k / 9;
        points[3 * k] = (3 + circle[v][0]) * circle[u][0];
        points[3 * k + 1] = (3 + circle[v][0]) * circle[u][1];
        points[3 * k + 2] = circle[v][1];
        weights[k] = (u % 2 ? sqrt(0.5) : 1) * (v % 2 ? sqrt(0.5) : 1);
    }
    sbc_status status = sbc_region_begin(torus, 3);
    if (!status) status = sbc_region_add_nurbs(torus, degrees, sizes, knots, points, weights, NULL, 0);
    return status ? status : sbc_region_end(torus, 0);
}

static double quadric(const double *x) { return x[0] * x[0] + 2 * x[1] * x[1] - 3 * x[2] * x[2]; }

int main(void) {
    sbc_region *torus = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *inside = sbc_rule_new(), *surface = sbc_rule_new();
    int failed = set_torus(torus) || sbc_options_set_degree(options, 2) ||
                 sbc_options_set_tolerance(options, 1e-13) || sbc_rule_build(inside, torus, options) ||
                 sbc_rule_build_boundary(surface, torus, options);
    if (failed) {
        fprintf(stderr, "%s\n", sbc_last_error());
    } else {
        const double *x = sbc_rule_points(inside), *w = sbc_rule_weights(inside);
        double volume = 0, integral = 0, area = 0, pi_squared = pow(acos(-1), 2);
        for (int64_t q = 0; q < sbc_rule_size(inside); q++) {
            volume += w[q];
            integral += w[q] * quadric(x + 3 * q);
        }
        for (int64_t q = 0; q < sbc_rule_size(surface); q++) area += sbc_rule_weights(surface)[q];
        printf("volume   %.10f pi^2\n", volume / pi_squared);
        printf("area     %.10f pi^2\n", area / pi_squared);
        printf("integral %.10f pi^2, of x^2 + 2 y^2 - 3 z^2\n", integral / pi_squared);
        printf("points   %lld\n", (long long)sbc_rule_size(inside));
    }
    sbc_rule_free(surface);
    sbc_rule_free(inside);
    sbc_options_free(options);
    sbc_region_free(torus);
    return failed;
}
