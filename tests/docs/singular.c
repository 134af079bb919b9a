/* Runs the snippets of docs/singular.md. */
#include "harness.h"

static void potential_at_corner(const sbc_region *cube, sbc_options *options, sbc_rule *rule) {
    sbc_status status;
#include "singular_1.c"
    EXPECT_OK(status);
    EXPECT(fabs(potential / (1.5 * log(2 + sqrt(3)) - atan(1)) - 1) < 1e-10);
}

/* For each side, the integrals of sin(theta / 2) / r, which jumps at the crack, and of 1. Over both, that of
 * x^2 y^2 / r, as in the matrix of a QUAD4. */
static double enriched[2], plain[2], quartic;

static void assemble(int side, int64_t n, const double *x, const double *w) {
    for (int64_t q = 0; q < n; q++, x += 2) {
        enriched[side] += w[q] * sin(atan2(x[1], x[0]) / 2) / hypot(x[0], x[1]);
        plain[side] += w[q];
        quartic += w[q] * x[0] * x[0] * x[1] * x[1] / hypot(x[0], x[1]);
    }
}

/* The upper side's integral in polar coordinates, by a Gauss rule on each eighth of a turn. */
static double polar_integral(void) {
    double nodes[20], weights[20], sum = 0;
    EXPECT_OK(sbc_gauss_jacobi(20, 0, nodes, weights));
    for (int eighth = 0; eighth < 4; eighth++)
        for (int k = 0; k < 20; k++) {
            const double theta = (eighth + nodes[k]) * atan(1);
            sum += weights[k] * atan(1) * sin(theta / 2) / fmax(fabs(cos(theta)), sin(theta));
        }
    return sum;
}

static void crack_tip(sbc_options *options, sbc_rule *rule) {
    const double low[] = {-1, -1}, high[] = {1, 1}, tip[] = {0, 0}, crack_normal[] = {0, 1};
    sbc_region *element = sbc_region_new(), *sides[] = {sbc_region_new(), sbc_region_new()};
    sbc_status status;
    EXPECT_OK(sbc_region_set_box(element, 2, low, high));
#include "singular_2.c"
    EXPECT_OK(status);
    EXPECT(fabs(quartic - 0.8 * (sqrt(2) - asinh(1))) < 1e-10);
    for (int side = 0; side < 2; side++) {
        EXPECT(fabs(enriched[side] / polar_integral() - (side ? 1 : -1)) < 1e-10);
        EXPECT(fabs(plain[side] / 2 - 1) < 1e-10);
        sbc_region_free(sides[side]);
    }
    EXPECT_OK(sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED));
    EXPECT(sbc_rule_build(rule, element, options) == SBC_ERR_UNSUPPORTED);
    sbc_region_free(element);
}

static void print_sizes(const sbc_region *cube, sbc_options *options, sbc_rule *rule) {
    const double sources[6][3] = {{0, 0, 0},          {0.5, 0.5, 0.5},   {0.5, 0.5, 1e-4},
                                  {1e-4, 1e-4, 1e-4}, {0.5, 0.5, -1e-4}, {5, 4, 3}};
    EXPECT_OK(sbc_options_reset(options) || sbc_options_set_tolerance(options, 1e-8));
    for (int k = 0; k < 6; k++) {
        const double *x = sources[k];
        EXPECT_OK(sbc_options_set_singularity(options, 3, 0, x, NULL, 1) || sbc_rule_build(rule, cube, options));
        printf("| (%g, %g, %g) | %d |\n", x[0], x[1], x[2], (int)sbc_rule_size(rule));
    }
    EXPECT_OK(sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED) || sbc_rule_build(rule, cube, options));
    printf("%d points at degree 2 in 3D\n", (int)sbc_rule_size(rule));
}

int main(void) {
    sbc_region *cube = new_unit_cube();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    potential_at_corner(cube, options, rule);
    crack_tip(options, rule);
    print_sizes(cube, options, rule);
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(cube);
    return 0;
}
