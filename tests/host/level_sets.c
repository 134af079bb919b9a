/* Smooth cuts of cells and level sets of every size give finite rules or a status, and never a fault. */
#include "specimens.h"

static const double SIZES[] = {1e-320, 1e-160, 2e-90, 1e-40, 1e-15, 1, 1e15, 1e40, 9e89, 1e300};
static const RegionKind KINDS[] = {U_POLYGON, TRIANGLE, BOX, DART_POLYHEDRON, RATIONAL_ARC};

static sbc_region *region;
static sbc_level_set *phi;
static sbc_options *options;
static sbc_rule *volume, *surface;

/* The region goes to `at`, and the level set to `source`. */
static int try_cut(RegionKind kind, Placement at, Placement source, double factor) {
    snprintf(situation, sizeof situation, "region %d at {%g, %g, %g}, level set at {%g, %g, %g} times %g", kind,
             at.first_scale, at.other_scale, at.shift, source.first_scale, source.other_scale, source.shift, factor);
    if (!set_specimen(region, kind, at)) return 0;
    const int32_t dim = sbc_region_dim(region);
    const double inside[] = {.15, .1, .2}, terms[10] = {0, .1 * factor, factor, .2 * factor, .3 * factor};
    if (!SUCCEEDS(sbc_level_set_set_polynomial(phi, dim, 2, place(source, dim, inside, dim).x, source.first_scale, terms)))
        return 0;
    JUDGE_RULE(sbc_rule_build_cut_boundary(surface, region, phi, NULL, options), surface);
    const sbc_status status = sbc_rule_build_cut(volume, surface, region, phi, NULL, options);
    judge_rule(status, "sbc_rule_build_cut", volume);
    judge_rule(status, "sbc_rule_build_cut", surface);
    return status == SBC_OK;
}

static void try_every_size(void) {
    for (int k = 0; k < LENGTH(SIZES); k++)
        for (int j = 0; j < LENGTH(KINDS); j++) {
            const double size = SIZES[k];
            const Placement scaled = {size, size, 0}, few_ulps_wide = {1e-15 * size, 1e-15 * size, size};
            const Placement others[] = {{size, 1, 0}, {1, 1, -size}, few_ulps_wide};
            const int is_built = try_cut(KINDS[j], scaled, scaled, 1);
            demand(is_built || KINDS[j] == RATIONAL_ARC || size < 1e-45 || size > 1e45, "a scaled cell", "a rule");
            for (int n = 0; n < LENGTH(others); n++) try_cut(KINDS[j], others[n], others[n], 1);
            try_cut(KINDS[j], scaled, IN_PLACE, 1);
            try_cut(KINDS[j], IN_PLACE, scaled, 1);
            try_cut(KINDS[j], IN_PLACE, IN_PLACE, size);
        }
}

int main(void) {
    region = sbc_region_new(), phi = sbc_level_set_new(), options = sbc_options_new();
    volume = sbc_rule_new(), surface = sbc_rule_new();
    EXPECT_OK(sbc_options_set_tolerance(options, 1e-3) || sbc_options_set_max_points(options, 200000));
    try_every_size();
    return n_faults != 0;
}
