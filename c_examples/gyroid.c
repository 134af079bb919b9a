/* The volume and area of a gyroid, over one period of a grid of boxes. The level set is a function of our own. */
#include <math.h>
#include <stdio.h>

#include "sbc.h"

enum { N = 8 };
static const double PERIOD = 6.283185307179586;

static int32_t gyroid(int32_t dim, int32_t n_points, const double *points, double *values, double *gradients,
                      int32_t cell, void *user) {
    (void)cell, (void)user;
    for (int32_t q = 0; q < n_points; q++) {
        double s[3], c[3];
        for (int a = 0; a < 3; a++) s[a] = sin(points[dim * q + a]), c[a] = cos(points[dim * q + a]);
        values[q] = s[0] * c[1] + s[1] * c[2] + s[2] * c[0];
        for (int a = 0; a < 3; a++) gradients[dim * q + a] = c[a] * c[(a + 1) % 3] - s[a] * s[(a + 2) % 3];
    }
    return 0;
}

static double first_part(const sbc_rule *rule) {
    double sum = 0;
    for (int64_t q = 0; q < sbc_rule_offsets(rule)[1]; q++) sum += sbc_rule_weights(rule)[q];
    return sum;
}

int main(void) {
    sbc_level_set *phi = sbc_level_set_new();
    sbc_region *box = sbc_region_new();
    sbc_rule *volume = sbc_rule_new(), *surface = sbc_rule_new();
    double below = 0, area = 0;

    sbc_status status = sbc_level_set_set_function(phi, 3, gyroid, NULL, 0);
    for (int k = 0; k < N * N * N && !status; k++) {
        const int place[3] = {k % N, k / N % N, k / N / N};
        double low[3], high[3];
        for (int a = 0; a < 3; a++) low[a] = PERIOD * place[a] / N, high[a] = PERIOD * (place[a] + 1) / N;
        status = sbc_region_set_box(box, 3, low, high);
        if (!status) status = sbc_rule_build_cut(volume, surface, box, phi, NULL, NULL);
        if (!status) below += first_part(volume), area += first_part(surface);
    }
    if (status) fprintf(stderr, "%s\n", sbc_last_error());
    else printf("volume %.7f (half of the period is %.7f)\narea %.7f\n", below, pow(PERIOD, 3) / 2, area);

    sbc_rule_free(surface);
    sbc_rule_free(volume);
    sbc_region_free(box);
    sbc_level_set_free(phi);
    return status != SBC_OK;
}
