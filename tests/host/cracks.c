/* Crack-tip rules for cells and level sets of every size give finite rules or a status, and never a fault. */
#include "specimens.h"

static const double SIZES[] = {1e-320, 1e-160, 2e-90, 1e-15, 1, 1e15, 9e89, 1e300};
static const RegionKind KINDS[] = {U_POLYGON, TRIANGLE, BOX, HALFSPACES, RATIONAL_ARC};

static sbc_region *region;
static sbc_level_set *phi, *psi;
static sbc_options *options;
static sbc_rule *volume, *surface, *front;

/* The region goes to `at`, and the front to `source`. Each level set is then multiplied by its factor. */
static int try_crack(RegionKind kind, Placement at, Placement source, double phi_factor, double psi_factor) {
    snprintf(situation, sizeof situation, "region %d at {%g, %g, %g}, front at {%g, %g, %g}, factors %g and %g", kind,
             at.first_scale, at.other_scale, at.shift, source.first_scale, source.other_scale, source.shift, phi_factor,
             psi_factor);
    if (!set_specimen(region, kind, at)) return 0;
    const int32_t dim = sbc_region_dim(region);
    const double inside[] = {.15, .1, .2};
    const double normal[10] = {0, .1 * phi_factor, phi_factor, .2 * phi_factor};
    const double tangential[] = {0, psi_factor, -.3 * psi_factor, .1 * psi_factor};
    const Points point = place(source, dim, inside, dim);
    if (!SUCCEEDS(sbc_level_set_set_polynomial(phi, dim, 2, point.x, source.first_scale, normal)) ||
        !SUCCEEDS(sbc_level_set_set_polynomial(psi, dim, 1, point.x, source.first_scale, tangential)))
        return 0;
    const sbc_status status = sbc_rule_build_crack(volume, surface, front, region, phi, psi, options);
    const sbc_rule *rules[] = {volume, surface, front};
    for (int k = 0; k < LENGTH(rules); k++) judge_rule(status, "sbc_rule_build_crack", rules[k]);
    return status == SBC_OK;
}

int main(void) {
    region = sbc_region_new(), phi = sbc_level_set_new(), psi = sbc_level_set_new(), options = sbc_options_new();
    volume = sbc_rule_new(), surface = sbc_rule_new(), front = sbc_rule_new();
    EXPECT_OK(sbc_options_set_tolerance(options, 1e-2) || sbc_options_set_max_points(options, 4000));
    for (int k = 0; k < LENGTH(SIZES); k++)
        for (int j = 0; j < LENGTH(KINDS); j++) {
            const double size = SIZES[k];
            const Placement scaled = {size, size, 0}, stretched = {size, 1, 0}, moved = {1, 1, -size};
            const Placement few_ulps_wide = {1e-15 * size, 1e-15 * size, size};
            const int is_built = try_crack(KINDS[j], scaled, scaled, 1, 1);
            demand(is_built || KINDS[j] == RATIONAL_ARC || size < 1e-45 || size > 1e45, "a scaled cell", "a rule");
            try_crack(KINDS[j], stretched, stretched, 1, 1);
            try_crack(KINDS[j], moved, moved, 1, 1);
            try_crack(KINDS[j], few_ulps_wide, few_ulps_wide, 1, 1);
            try_crack(KINDS[j], scaled, IN_PLACE, 1, 1);
            try_crack(KINDS[j], IN_PLACE, scaled, 1, 1);
            try_crack(KINDS[j], IN_PLACE, IN_PLACE, size, size);
            try_crack(KINDS[j], IN_PLACE, IN_PLACE, size, 1);
            try_crack(KINDS[j], IN_PLACE, IN_PLACE, 1, size);
        }
    return n_faults != 0;
}
