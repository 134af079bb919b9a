/* Every kind of region, rule, cut and mesh, at sizes and distances from 1e-320 to 1e308. */
#include "specimens.h"

static sbc_region *region, *sides[2];
static sbc_mesh *mesh;
static sbc_options *options;
static sbc_rule *rule;
static double out[32];

/* The powers of ten include those just inside the limits of each dimension. */
static const double SIZES[] = {1e-320, 1e-300, 1e-160, 2e-90, 2e-60, 2e-45, 1e-15,
                               1e15,   9e44,   9e59,   9e89,  1e160, 1e300, 1e308};

static void describe(const char *noun, int kind, Placement at, int option_kind, Placement source) {
    snprintf(situation, sizeof situation, "%s %d at {%g, %g, %g}, options %d at {%g, %g, %g}", noun, kind,
             at.first_scale, at.other_scale, at.shift, option_kind, source.first_scale, source.other_scale,
             source.shift);
}

static void query(const sbc_region *queried, Placement at) {
    const double center[] = {at.shift, at.shift, at.shift, at.shift};
    JUDGE_VALUES(sbc_region_geometry(queried, out, out + 1, out + 5), out, 6);
    JUDGE_VALUES(sbc_region_moments(queried, 2, NULL, 1, out), out, 15);
    JUDGE_VALUES(sbc_region_moments(queried, 2, center, at.other_scale, out), out, 15);
    JUDGE_RULE(sbc_rule_build(rule, queried, NULL), rule);
}

static void cut(Placement at, Placement plane) {
    const double inside[] = {.2, .1, .3}, slopes[] = {1, 2, 3}, levels[] = {-1, .5, 1, -.5, .1, 0, 1, -1};
    const Points point = place(plane, 3, inside, 3), values = place(plane, 3, levels, 8);
    plane.shift = 0;
    const Points normal = place(plane, 3, slopes, 3);
    if (SUCCEEDS(sbc_region_split(region, point.x, normal.x, sides[0], sides[1])))
        query(sides[0], at), query(sides[1], at);
    if (SUCCEEDS(sbc_region_split_level_set(region, 8, values.x, sides[0], sides[1])))
        query(sides[0], at), query(sides[1], at);
}

/* A singular rule on a curved surface takes seconds to fail where a length is just at the round-off of another. */
static int is_slow_to_fail(RegionKind kind, Placement at, Placement source) {
    const double orders = fmax(fabs(log10(at.first_scale)), fabs(log10(source.first_scale)));
    return kind >= BEZIER_TRIANGLE && fabs(orders - 15) < 1;
}

/* The region goes to `at`; its center, singular set and cutting plane go to `source`. */
static int try_region(RegionKind kind, Placement at, Placement source) {
    describe("region", kind, at, -1, source);
    if (!set_specimen(region, kind, at)) return 0;
    query(region, at);
    cut(at, source);
    for (int k = 0; k < (is_slow_to_fail(kind, at, source) ? POINT_SOURCE : N_OPTION_KINDS); k++) {
        describe("region", kind, at, k, source);
        if (!set_options(options, k, sbc_region_dim(region), source)) continue;
        JUDGE_RULE(sbc_rule_build_boundary(rule, region, options), rule);
        JUDGE_RULE(sbc_rule_build(rule, region, options), rule);
        if (k <= POINT_SOURCE) JUDGE_VALUES(sbc_integrate(region, options, step, NULL, 1, out), out, 1);
        JUDGE_VALUES(sbc_integrate_adaptive(region, options, step, NULL, 1, 1e-3, 0, 3000, out, out + 1, NULL),
                     out, 2);
    }
    return 1;
}

static int try_mesh(int32_t dim, Placement at, Placement source) {
    describe("mesh of dimension", dim, at, -1, source);
    if (!set_copies(mesh, dim, 1, at)) return 0;
    JUDGE_VALUES(sbc_mesh_geometry(mesh, 0, 1, out, out + 1, out + 4), out, 5);
    JUDGE_VALUES(sbc_mesh_moments(mesh, 0, 1, 2, NULL, &source.first_scale, out), out, 10);
    if (SUCCEEDS(sbc_region_set_cell(region, mesh, 0))) cut(at, source);
    for (int k = 0; k < N_OPTION_KINDS; k++) {
        describe("mesh of dimension", dim, at, k, source);
        if (!set_options(options, k, dim, source)) continue;
        JUDGE_RULE(sbc_rule_build_faces(rule, mesh, 0, 6, options), rule);
        JUDGE_RULE(sbc_rule_build_cells(rule, mesh, 0, 1, options), rule);
        if (k <= POINT_SOURCE) JUDGE_VALUES(sbc_mesh_integrate(mesh, 0, 1, options, step, NULL, 1, out), out, 1);
    }
    return 1;
}

/* Returns whether every region and mesh was accepted. */
static int try_all(Placement at, Placement source) {
    int are_accepted = try_mesh(2, at, source) & try_mesh(3, at, source);
    for (int kind = 0; kind < N_REGION_KINDS; kind++) {
        memset(out, 0, sizeof out);
        are_accepted &= try_region(kind, at, source);
    }
    return are_accepted;
}

int main(void) {
    region = sbc_region_new(), sides[0] = sbc_region_new(), sides[1] = sbc_region_new();
    mesh = sbc_mesh_new(), options = sbc_options_new(), rule = sbc_rule_new();
    EXPECT(try_all(IN_PLACE, IN_PLACE));
    for (int k = 0; k < LENGTH(SIZES); k++) {
        const double size = SIZES[k];
        const Placement scaled = {size, size, 0}, stretched = {size, 1, 0}, moved = {1, 1, -size};
        const Placement few_ulps_wide = {1e-15 * size, 1e-15 * size, size};
        const int are_accepted = try_all(scaled, scaled);
        EXPECT(are_accepted || size < 1e-45 || size > 1e45);
        try_all(stretched, stretched);
        try_all(moved, moved);
        try_all(few_ulps_wide, few_ulps_wide);
        try_all(scaled, IN_PLACE);
        try_all(IN_PLACE, scaled);
    }
    return n_faults != 0;
}
