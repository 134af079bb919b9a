/* A callback that refills a handle which the running call uses is refused, and one that frees it does no harm. */
#include <string.h>

#include "expect.h"

static const double PI = 3.14159265358979323846, SQUARE[] = {0, 0, 2, 0, 2, 2, 0, 2};
static const int32_t OFFSETS[] = {0, 4}, CORNERS[] = {0, 1, 2, 3};

static sbc_region *region, *other;
static sbc_mesh *mesh;
static sbc_rule *rule;
static sbc_options *options;
static sbc_level_set *phi;
static void (*meddle)(void);

static void meddle_once(void) {
    void (*now)(void) = meddle;
    meddle = NULL;
    if (now) now();
}

static int32_t circle(int32_t dim, int32_t n, const double *t, double *x, double *tangents, void *user) {
    meddle_once();
    for (int32_t p = 0; p < n; p++) {
        x[2 * p] = cos(2 * PI * t[p]), x[2 * p + 1] = sin(2 * PI * t[p]);
        tangents[2 * p] = -2 * PI * x[2 * p + 1], tangents[2 * p + 1] = 2 * PI * x[2 * p];
    }
    return dim != 2 || user;
}

static int32_t one(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values, int32_t cell, void *user) {
    meddle_once();
    for (int32_t p = 0; p < n * n_values; p++) values[p] = 1;
    return dim != 2 || !x || cell > 0 || user;
}

/* Its zero set is y = x^2 / 2. */
static int32_t parabola(int32_t dim, int32_t n, const double *x, double *values, double *gradients, int32_t cell, void *user) {
    meddle_once();
    for (int32_t p = 0; p < n; p++) {
        values[p] = x[2 * p + 1] - x[2 * p] * x[2 * p] / 2;
        gradients[2 * p] = -x[2 * p], gradients[2 * p + 1] = 1;
    }
    return dim != 2 || cell > 0 || user;
}

static int is_refused(sbc_status status) { return status == SBC_ERR_ARGUMENT && strstr(sbc_last_error(), "callback"); }

static void refill_region(void) {
    EXPECT(is_refused(sbc_region_set_polygon(region, 4, SQUARE, 0, NULL, 0)));
    EXPECT(is_refused(sbc_region_begin(region, 2)) && is_refused(sbc_region_copy(region, other)));
    EXPECT(is_refused(sbc_region_split(other, SQUARE + 4, SQUARE + 2, NULL, region)));
}

static void refill_mesh(void) {
    EXPECT(is_refused(sbc_mesh_set_polygons(mesh, 4, SQUARE, 1, OFFSETS, CORNERS, SBC_ZERO_BASED)));
    EXPECT(sbc_region_set_cell(other, mesh, 0) == SBC_OK);
}

static void refill_rule(void) {
    EXPECT(is_refused(sbc_rule_build(rule, other, NULL)) && sbc_rule_size(rule) == 0);
    sbc_options_free(options);
    options = NULL;
}

static void free_region(void) { sbc_region_free(region), region = NULL; }
static void free_mesh(void) { sbc_mesh_free(mesh), mesh = NULL; }
static void free_rule(void) { sbc_rule_free(rule), rule = NULL; }

static void refill_and_free_all_of_a_cut(void) {
    EXPECT(is_refused(sbc_level_set_set_function(phi, 2, parabola, NULL, 0)));
    refill_region();
    sbc_level_set_free(phi), sbc_options_free(options), free_region();
    phi = NULL, options = NULL;
}

static void under_the_parabola(void) {
    double area = 0;
    region = sbc_region_new(), rule = sbc_rule_new(), options = sbc_options_new(), phi = sbc_level_set_new();
    EXPECT_OK(sbc_region_copy(region, other) || sbc_level_set_set_function(phi, 2, parabola, NULL, 0));
    meddle = refill_and_free_all_of_a_cut;
    EXPECT_OK(sbc_rule_build_cut(rule, NULL, region, phi, NULL, options));
    for (int64_t q = 0; q < sbc_rule_offsets(rule)[1]; q++) area += sbc_rule_weights(rule)[q];
    EXPECT(!meddle && fabs(area - 4.0 / 3) < 1e-9);
    free_rule();
}

/* The unit disc, whose end is left to the caller. */
static void begin_disc(void) {
    if (!region) region = sbc_region_new();
    EXPECT(sbc_region_begin(region, 2) == SBC_OK && sbc_region_add_mapped(region, circle, NULL, NULL, 0) == SBC_OK);
}

static void over_the_disc(void (*how)(void)) {
    for (int call = 0; call < 5; call++) {
        double area = call == 0 ? PI : 0;
        begin_disc();
        if (call > 0) EXPECT(sbc_region_end(region, 0) == SBC_OK);
        meddle = how;
        if (call == 0) EXPECT(sbc_region_end(region, 0) == SBC_OK);
        if (call == 1) EXPECT(sbc_region_geometry(region, &area, NULL, NULL) == SBC_OK);
        if (call == 2) EXPECT(sbc_integrate(region, NULL, one, NULL, 1, &area) == SBC_OK);
        if (call == 3) EXPECT(sbc_integrate_adaptive(region, NULL, one, NULL, 1, 1e-10, 0, 99999, &area, NULL, NULL) == 0);
        if (call == 4) EXPECT(sbc_rule_build(rule, region, NULL) == SBC_OK);
        for (int64_t q = 0; call == 4 && q < sbc_rule_size(rule); q++) area += sbc_rule_weights(rule)[q];
        EXPECT(!meddle && fabs(area - PI) < 1e-9);
    }
}

int main(void) {
    double area;
    other = sbc_region_new(), mesh = sbc_mesh_new(), rule = sbc_rule_new(), options = sbc_options_new();
    EXPECT(sbc_region_set_polygon(other, 4, SQUARE, 0, NULL, 0) == SBC_OK);
    over_the_disc(free_region);
    over_the_disc(refill_region);
    meddle = refill_rule;
    EXPECT(sbc_rule_build(rule, region, options) == SBC_OK && !meddle && sbc_rule_size(rule) > 0);
    meddle = free_rule;
    EXPECT(sbc_rule_build_boundary(rule, region, NULL) == SBC_OK && !meddle);

    void (*const on_flat_region[])(void) = {refill_region, free_region};
    void (*const on_mesh[])(void) = {refill_mesh, free_mesh};
    for (int k = 0; k < 2; k++) {
        EXPECT(sbc_region_copy(region, other) == SBC_OK);
        meddle = on_flat_region[k];
        EXPECT(sbc_integrate(region, NULL, one, NULL, 1, &area) == SBC_OK && !meddle && fabs(area - 4) < 1e-14);
        EXPECT(sbc_mesh_set_polygons(mesh, 4, SQUARE, 1, OFFSETS, CORNERS, SBC_ZERO_BASED) == SBC_OK);
        meddle = on_mesh[k];
        EXPECT(sbc_mesh_integrate(mesh, 0, 1, NULL, one, NULL, 1, &area) == SBC_OK && !meddle && fabs(area - 4) < 1e-14);
    }
    under_the_parabola();
    sbc_region_free(other);
    return 0;
}
