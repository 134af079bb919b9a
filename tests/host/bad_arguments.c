/* Usage: bad_arguments FILE
 * Spoils each argument of each function in turn, and lists in FILE the functions that it has swept. */
#include "shapes.h"
#include "spoil.h"

/* What the calls read. */
static sbc_region *dart, *cube, *interval, *unset_region, *unfinished_region;
static sbc_mesh *darts, *unset_mesh;
static sbc_options *defaults, *coarse;
static sbc_rule *dart_rule, *unset_rule;

/* What they fill. */
static sbc_region *region, *other_side;
static sbc_mesh *mesh;
static sbc_options *options;
static sbc_rule *rule, *other_rule;
static sbc_level_set *level_set;
static double out[3][16];
static int32_t numbers[64];
static sbc_status cell_status = -1;
static const double UNWRITTEN = -12345;

static const double POINT[] = {.1, .2, .3}, NORMAL[] = {1, 2, 3}, ONES[] = {1, 1, 1}, SCALE[] = {2};
static const double LEVELS[] = {-1, 1, 2, 3, -2, 1, 1, 1}, DIRECTIONS[] = {1, 1, 0, 0, 1, 1};
static const int32_t ORDERS[] = {2, 3, 4};
static double unit_circle[] = {0, 0, 1, 1};

static FILE *swept;

static void list_as_swept(const char *call) { fprintf(swept, "%.*s\n", (int)strcspn(call, "("), call); }

static const sbc_region *set_region(const sbc_region *valid) {
    const int way = choose("the region", 2, 2);
    return way < 0 ? valid : way == 0 ? unset_region : unfinished_region;
}
#define DART NEEDED(set_region(dart))
#define DARTS NEEDED(choose("the mesh", 1, 1) < 0 ? darts : unset_mesh)

/* Under SBC_SKIP_BAD no coordinate is grounds for failure. */
enum { SKIPPING = SBC_ZERO_BASED | SBC_SKIP_BAD };
static const double *skippable(const double *spoilt) {
    must_be_refused = 0;
    return spoilt;
}
#define SKIPPABLE(array) skippable(REALS_OF(array))

/* ---- What follows a call: whatever it has filled must be usable, or unset ---- */

static void use_region(const sbc_region *filled) {
    double values[16] = {0};
    JUDGE_VALUES(sbc_region_geometry(filled, values, values + 1, values + 9), values, 10);
    JUDGE_RULE(sbc_rule_build(rule, filled, NULL), rule);
    JUDGE_RULE(sbc_rule_build_boundary(rule, filled, NULL), rule);
}

static void check_region(sbc_status status, const char *call) {
    if (status == SBC_OK) use_region(region);
    else if (!strstr(situation, "region spoilt")) demand(sbc_region_dim(region) == 0, call, "an unset region");
}

static void check_sides(sbc_status status, const char *call) {
    if (status == SBC_OK) use_region(other_side);
    else demand(sbc_region_dim(other_side) == 0, call, "an unset side");
    check_region(status, call);
}

static void check_patch(sbc_status status, const char *call) {
    check_region(status == SBC_OK ? !SUCCEEDS(sbc_region_end(region, SBC_AS_GIVEN)) : status, call);
}

static void check_mesh(sbc_status status, const char *call) {
    (void)status, (void)call;
    JUDGE_RULE(sbc_rule_build_cells(rule, mesh, 0, 1, NULL), rule);
    JUDGE_RULE(sbc_rule_build_faces(rule, mesh, 0, 1, NULL), rule);
}

static void check_skipping(sbc_status status, const char *call) {
    sbc_status own = -1;
    demand(status == SBC_OK && sbc_mesh_statuses(mesh, 0, 1, &own) == SBC_OK, call, "a mesh that is set");
    demand(sbc_region_set_cell(region, mesh, 0) == own, call, "the status of the cell");
    check_mesh(status, call);
}

static void check_cell_status(sbc_status status, const char *call) {
    demand(cell_status == -1 || (status == SBC_OK && cell_status == SBC_OK), call, "SBC_OK, or nothing written");
    cell_status = -1;
}

static void check_options(sbc_status status, const char *call) {
    const sbc_status built = sbc_rule_build(rule, dart, options);
    judge_rule(built, "sbc_rule_build", rule);
    if (status != SBC_OK)
        demand(built == SBC_OK && sbc_rule_size(rule) == sbc_rule_size(dart_rule), call, "unchanged options");
}

static void check_rule(sbc_status status, const char *call) {
    if (!strstr(situation, "rule spoilt")) judge_rule(status, call, rule);
}

static void check_output(sbc_status status, const char *call) {
    for (int row = 0; row < LENGTH(out); row++) {
        demand(all_finite(out[row], LENGTH(out[row])), call, "finite results");
        for (int k = 0; k < LENGTH(out[row]) && status != SBC_OK && status != SBC_ERR_TOLERANCE; k++)
            demand(out[row][k] == UNWRITTEN, call, "nothing to be written");
    }
}

/* ---- The sweep ---- */

/* The outputs start out full, so that stale contents show. */
static void begin_round(int round) {
    EXPECT_OK(sbc_region_copy(region, dart));
    EXPECT_OK(sbc_region_copy(other_side, dart));
    EXPECT_OK(sbc_options_reset(options));
    EXPECT_OK(sbc_rule_copy(rule, dart_rule));
    for (int row = 0; row < LENGTH(out); row++)
        for (int k = 0; k < LENGTH(out[row]); k++) out[row][k] = UNWRITTEN;
    strcpy(situation, "valid arguments");
    ways_to_pass = round;
}

/* Returns whether there is a further round. The last one is the valid call. */
static int end_round(sbc_status status, const char *call, void (*check)(sbc_status, const char *)) {
    const int is_spoilt = ways_to_pass < 0;
    if (judge(status, call)) demand(!is_spoilt || !must_be_refused, call, "a refusal");
    else demand(is_spoilt, call, "success");
    check(status, call);
    if (!is_spoilt) list_as_swept(call);
    return is_spoilt;
}

#define SWEEP_AFTER(setup, call, check)                                                                     \
    for (int round = 0; begin_round(round), setup, end_round(call, #call, check); round++)
#define SWEEP(call, check) SWEEP_AFTER((void)0, call, check)

static void sweep_reference_rules(void) {
    SWEEP(sbc_gauss_jacobi(INTEGER(5), REAL(0.5), NEEDED(out[0]), NEEDED(out[1])), check_output);
    SWEEP(sbc_gauss_lobatto(INTEGER(5), NEEDED(out[0]), NEEDED(out[1])), check_output);
    SWEEP(sbc_monomial_count(INTEGER(3), INTEGER(2)) == -1, check_output);
    SWEEP(sbc_monomial_index(INTEGER(3), NEEDED(INTEGERS_OF(ORDERS))) == -1, check_output);
    SWEEP(sbc_monomial_exponents(INTEGER(1), INTEGER(0), NEEDED(numbers)), check_output);
}

static void sweep_flat_regions(void) {
    SWEEP(sbc_region_copy(NEEDED(region), NEEDED(dart)), check_region);
    SWEEP(sbc_region_set_polygon(NEEDED(region), INTEGER(7), NEEDED(REALS_OF(FRAME_XY)), INTEGER(2),
                                 NEEDED(INTEGERS_OF(FRAME_OFFSETS)), FLAGS(0)), check_region);
    for (int32_t trust = 0; trust <= SBC_AS_GIVEN; trust += SBC_AS_GIVEN) {
        SWEEP(sbc_region_set_polygon(region, INTEGER(8), REALS_OF(U_XY), 0, NULL, trust), check_region);
        SWEEP(sbc_region_set_polyhedron(NEEDED(region), INTEGER(8), NEEDED(REALS_OF(DART_XYZ)), INTEGER(6),
                                        NEEDED(OFFSETS_OF(DART_OFFSETS)), NEEDED(INTEGERS_OF(DART_VERTICES)),
                                        FLAGS(SBC_ZERO_BASED | trust)), check_region);
        SWEEP(sbc_region_set_polytope(NEEDED(region), INTEGER(4), INTEGER(5), NEEDED(REALS_OF(SIMPLEX_4D)),
                                      INTEGER(5), NEEDED(OFFSETS_OF(SIMPLEX_OFFSETS)),
                                      NEEDED(INTEGERS_OF(SIMPLEX_VERTICES)), FLAGS(SBC_ZERO_BASED | trust)),
              check_region);
    }
    SWEEP(sbc_region_set_element(NEEDED(region), INTEGER(SBC_HEXAHEDRON), NEEDED(REALS_OF(HEXAHEDRON_XYZ))),
          check_region);
    const double warped[] = {0, 0, 0, 2, 0, .1, 2, 1, 0, 0, 1, .2};
    SWEEP(sbc_region_set_face(NEEDED(region), INTEGER(4), NEEDED(REALS_OF(warped)), OPTIONAL(out[0])), check_region);
    SWEEP(sbc_region_set_box(NEEDED(region), INTEGER(3), NEEDED(REALS_OF(POINT)), NEEDED(REALS_OF(ONES))),
          check_region);
    SWEEP(sbc_region_set_halfspaces(NEEDED(region), INTEGER(3), INTEGER(4), NEEDED(REALS_OF(TETRAHEDRON_NORMALS)),
                                    NEEDED(REALS_OF(TETRAHEDRON_BOUNDS))), check_region);
    SWEEP(sbc_region_set_cell(NEEDED(region), DARTS, INTEGER(0)), check_region);
}

static void begin(int32_t dim) { EXPECT_OK(sbc_region_begin(region, dim)); }

static void begin_quarter_disk(void) {
    begin(2);
    EXPECT_OK(sbc_region_add_facet(region, 2, RADII_XY, 0));
    EXPECT_OK(sbc_region_add_facet(region, 2, RADII_XY + 2, 0));
    EXPECT_OK(sbc_region_add_mapped(region, elliptic_arc, unit_circle, NULL, 0));
}

/* A region that was not begun, or is finished, takes no patch. */
#define BEGUN NEEDED(choose("the region", 1, 1) < 0 ? region : other_side)

static void sweep_patches(void) {
    const double triangle[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    SWEEP(sbc_region_begin(NEEDED(region), INTEGER(3)), check_patch);
    SWEEP_AFTER(begin(3), sbc_region_add_facet(BEGUN, INTEGER(3), NEEDED(REALS_OF(triangle)), FLAGS(0)),
                check_patch);
    SWEEP_AFTER(begin(2),
                sbc_region_add_nurbs(BEGUN, NEEDED(INTEGERS_OF(ARC_DEGREE)), NEEDED(INTEGERS_OF(ARC_SIZE)),
                                     OPTIONAL(REALS_OF(ARC_KNOTS)), NEEDED(REALS_OF(ARC_XY)),
                                     OPTIONAL(REALS_OF(ARC_WEIGHTS)), OPTIONAL(set_region(interval)), FLAGS(0)),
                check_patch);
    const double weights[] = {1, 2, 1};
    SWEEP_AFTER(begin(3),
                sbc_region_add_bezier_triangle(BEGUN, INTEGER(1), NEEDED(REALS_OF(triangle)),
                                               OPTIONAL(REALS_OF(weights)), FLAGS(0)), check_patch);
    SWEEP_AFTER(begin(2),
                sbc_region_add_mapped(BEGUN, NEEDED(elliptic_arc), unit_circle, OPTIONAL(set_region(interval)),
                                      FLAGS(0)), check_patch);
    SWEEP_AFTER(begin_quarter_disk(), sbc_region_end(BEGUN, FLAGS(0)), check_region);
}

static void sweep_queries_and_cuts(void) {
    SWEEP(sbc_region_geometry(DART, OPTIONAL(out[0]), OPTIONAL(out[1]), OPTIONAL(out[2])), check_output);
    SWEEP(sbc_region_moments(DART, INTEGER(2), OPTIONAL(REALS_OF(POINT)), REAL(2), NEEDED(out[0])), check_output);
    SWEEP(sbc_region_split(DART, NEEDED(REALS_OF(POINT)), NEEDED(REALS_OF(NORMAL)), OPTIONAL(region), other_side),
          check_sides);
    SWEEP(sbc_region_split_level_set(DART, INTEGER(8), NEEDED(REALS_OF(LEVELS)), other_side, OPTIONAL(region)),
          check_sides);
}

static void sweep_options(void) {
    SWEEP(sbc_options_copy(NEEDED(options), OPTIONAL(defaults)), check_options);
    SWEEP(sbc_options_reset(NEEDED(options)), check_options);
    SWEEP(sbc_options_set_degree(NEEDED(options), INTEGER(3)), check_options);
    SWEEP(sbc_options_set_tolerance(NEEDED(options), REAL(1e-6)), check_options);
    SWEEP(sbc_options_set_scheme(NEEDED(options), INTEGER(SBC_SCHEME_COMPRESSED)), check_options);
    SWEEP(sbc_options_set_space(NEEDED(options), INTEGER(SBC_SPACE_TENSOR)), check_options);
    SWEEP(sbc_options_set_max_points(NEEDED(options), BUDGET(1000)), check_options);
    SWEEP(sbc_options_set_center(NEEDED(options), INTEGER(3), OPTIONAL(REALS_OF(POINT))), check_options);
    SWEEP(sbc_options_set_orders(NEEDED(options), INTEGER(3), NEEDED(INTEGERS_OF(ORDERS))), check_options);
    SWEEP(sbc_options_set_singularity(NEEDED(options), INTEGER(3), INTEGER(2), OPTIONAL(REALS_OF(POINT)),
                                      NEEDED(REALS_OF(DIRECTIONS)), REAL(0.5)), check_options);
    SWEEP(sbc_options_set_kernel_in_weights(NEEDED(options), INTEGER(1)), check_options);
    SWEEP(sbc_options_set_radial(NEEDED(options), INTEGER(SBC_RADIAL_LEGENDRE), REAL(2)), check_options);
    SWEEP(sbc_options_set_transfer(NEEDED(options), INTEGER(1)), check_options);
}

static void sweep_meshes(void) {
    SWEEP(sbc_mesh_copy(NEEDED(mesh), NEEDED(darts)), check_mesh);
    SWEEP(sbc_mesh_set_threads(NEEDED(mesh), INTEGER(2)), check_mesh);
    SWEEP(sbc_mesh_set_polygons(NEEDED(mesh), INTEGER(8), NEEDED(REALS_OF(U_XY)), INTEGER(1),
                                NEEDED(OFFSETS_OF(U_OFFSETS)), NEEDED(INTEGERS_OF(U_VERTICES)),
                                FLAGS(SBC_ZERO_BASED)), check_mesh);
    SWEEP(sbc_mesh_set_polyhedra(NEEDED(mesh), INTEGER(8), NEEDED(REALS_OF(DART_XYZ)), INTEGER(6),
                                 NEEDED(OFFSETS_OF(DART_OFFSETS)), NEEDED(INTEGERS_OF(DART_VERTICES)), INTEGER(1),
                                 NEEDED(OFFSETS_OF(DART_CELL_OFFSETS)), NEEDED(INTEGERS_OF(DART_FACES)),
                                 FLAGS(SBC_ZERO_BASED)), check_mesh);
    static const int32_t SHAPES[] = {SBC_TRIANGLE, SBC_QUADRILATERAL}, STARTS[] = {0, 3, 7}, CORNERS[] = {0, 1, 2, 0, 1, 2, 7};
    SWEEP(sbc_mesh_set_elements(NEEDED(mesh), INTEGER(2), INTEGER(8), NEEDED(U_XY), INTEGER(2), INTEGER(2),
                                NEEDED(INTEGERS_OF(SHAPES)), OPTIONAL(OFFSETS_OF(STARTS)), NEEDED(INTEGERS_OF(CORNERS)),
                                FLAGS(SBC_ZERO_BASED)), check_mesh);
    SWEEP(sbc_mesh_set_elements(mesh, 2, 8, SKIPPABLE(U_XY), 2, 2, SHAPES, NULL, CORNERS, SKIPPING), check_skipping);
    SWEEP(sbc_mesh_statuses(DARTS, INTEGER(0), INTEGER(1), NEEDED(&cell_status)), check_cell_status);
    SWEEP(sbc_mesh_set_polygons(NEEDED(mesh), INTEGER(8), NEEDED(U_XY), INTEGER(1), NEEDED(OFFSETS_OF(U_OFFSETS)),
                                NEEDED(INTEGERS_OF(U_VERTICES)), FLAGS(SKIPPING)), check_mesh);
    SWEEP(sbc_mesh_set_polyhedra(NEEDED(mesh), INTEGER(8), NEEDED(DART_XYZ), INTEGER(6), NEEDED(OFFSETS_OF(DART_OFFSETS)),
                                 NEEDED(INTEGERS_OF(DART_VERTICES)), INTEGER(1), NEEDED(OFFSETS_OF(DART_CELL_OFFSETS)),
                                 NEEDED(INTEGERS_OF(DART_FACES)), FLAGS(SKIPPING)), check_mesh);
    SWEEP(sbc_mesh_set_polygons(mesh, 8, SKIPPABLE(U_XY), 1, U_OFFSETS, U_VERTICES, SKIPPING), check_skipping);
    SWEEP(sbc_mesh_set_polyhedra(mesh, 8, SKIPPABLE(DART_XYZ), 6, DART_OFFSETS, DART_VERTICES, 1, DART_CELL_OFFSETS,
                                 DART_FACES, SKIPPING), check_skipping);
    SWEEP(sbc_mesh_signs(DARTS, INTEGER(0), INTEGER(1), NEEDED(numbers)), check_output);
    SWEEP(sbc_mesh_sign_count(DARTS, INTEGER(0), INTEGER(1), NEEDED(numbers)), check_output);
    SWEEP(sbc_mesh_geometry(DARTS, INTEGER(0), INTEGER(1), OPTIONAL(out[0]), OPTIONAL(out[1]), OPTIONAL(out[2])),
          check_output);
    SWEEP(sbc_mesh_moments(DARTS, INTEGER(0), INTEGER(1), INTEGER(2), OPTIONAL(REALS_OF(POINT)),
                           OPTIONAL(REALS_OF(SCALE)), NEEDED(out[0])), check_output);
}

static void sweep_rules(void) {
    SWEEP(sbc_rule_copy(NEEDED(rule), NEEDED(choose("the source", 1, 0) < 0 ? dart_rule : unset_rule)), check_rule);
    SWEEP(sbc_rule_build(NEEDED(rule), DART, OPTIONAL(defaults)), check_rule);
    SWEEP(sbc_rule_build_boundary(NEEDED(rule), DART, OPTIONAL(defaults)), check_rule);
    SWEEP(sbc_rule_build_simplices(NEEDED(rule), DART), check_rule);
    SWEEP(sbc_rule_build_boundary_simplices(NEEDED(rule), DART), check_rule);
    SWEEP(sbc_rule_build_cells(NEEDED(rule), DARTS, INTEGER(0), INTEGER(1), OPTIONAL(defaults)), check_rule);
    SWEEP(sbc_rule_build_faces(NEEDED(rule), DARTS, INTEGER(0), INTEGER(6), OPTIONAL(defaults)), check_rule);
    const char *paths[] = {"rule.vtu", "", ".", "no such folder/rule.vtu"};
    SWEEP(sbc_rule_write_vtk(NEEDED(choose("the rule", 1, 1) < 0 ? rule : unset_rule), OPTIONAL(set_region(dart)),
                             NEEDED(paths[1 + choose("the path", 3, 3)])), check_output);
}

static int32_t slanted(int32_t dim, int32_t n, const double *x, double *values, double *gradients, int32_t cell, void *user) {
    (void)cell, (void)user;
    for (int q = 0; q < n; q++) values[q] = x[dim * q] + x[dim * q + 1] - .7;
    for (int k = 0; k < dim * n; k++) gradients[k] = k % dim < 2;
    return 0;
}

static void check_level_set(sbc_status status, const char *call) {
    const sbc_status built = sbc_rule_build_cut(rule, NULL, cube, level_set, NULL, coarse);
    judge_rule(built, "sbc_rule_build_cut", rule);
    if (status != SBC_OK && !strstr(situation, "level_set spoilt")) demand(built == SBC_ERR_ARGUMENT, call, "an unset level set");
}

static void check_optional_rule(sbc_status status, const char *call) {
    if (!strstr(situation, "rule spoilt")) judge_rule(status, call, rule);
    judge_rule(status, call, other_rule);
}

static void sweep_level_sets(void) {
    static const double BOWL[10] = {-.5, .1, .2, 1, .3}, TILT[] = {-.3, 1, 0, .2};
    static const double NODES[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, VALUES[] = {-1, 1, 2, 3};
    sbc_level_set *phi = sbc_level_set_new(), *psi = sbc_level_set_new(), *unset = sbc_level_set_new();
    level_set = sbc_level_set_new(), cube = sbc_region_new(), coarse = sbc_options_new(), other_rule = sbc_rule_new();
    EXPECT_OK(sbc_region_set_box(cube, 3, POINT, ONES) || sbc_options_set_tolerance(coarse, 1e-2));
    EXPECT_OK(sbc_level_set_set_polynomial(phi, 3, 2, NULL, 1, BOWL) || sbc_level_set_set_polynomial(psi, 3, 1, NULL, 1, TILT));
    SWEEP(sbc_level_set_copy(NEEDED(level_set), NEEDED(phi)), check_level_set);
    SWEEP(sbc_level_set_set_polynomial(NEEDED(level_set), INTEGER(3), INTEGER(2), OPTIONAL(REALS_OF(POINT)), REAL(2),
                                       NEEDED(REALS_OF(BOWL))), check_level_set);
    SWEEP(sbc_level_set_set_nodal(NEEDED(level_set), INTEGER(SBC_TETRAHEDRON), INTEGER(4), NEEDED(REALS_OF(NODES)),
                                  NEEDED(REALS_OF(VALUES))), check_level_set);
    SWEEP(sbc_level_set_set_function(NEEDED(level_set), INTEGER(3), NEEDED(slanted), NULL, REAL(0)), check_level_set);
#define PHI NEEDED(choose("phi", 1, 1) < 0 ? phi : unset)
    SWEEP(sbc_rule_build_cut(OPTIONAL(rule), other_rule, DART, PHI, OPTIONAL(psi), coarse), check_optional_rule);
    SWEEP(sbc_rule_build_cut_cells(other_rule, OPTIONAL(rule), DARTS, INTEGER(0), INTEGER(1), PHI, OPTIONAL(psi), coarse),
          check_optional_rule);
    SWEEP(sbc_rule_build_cut_boundary(NEEDED(rule), DART, PHI, OPTIONAL(psi), OPTIONAL(coarse)), check_rule);
    SWEEP(sbc_rule_build_crack(other_rule, OPTIONAL(rule), NULL, NEEDED(set_region(cube)), PHI, NEEDED(psi), coarse),
          check_optional_rule);
    sbc_level_set *all[] = {phi, psi, unset, level_set};
    for (int k = 0; k < LENGTH(all); k++) sbc_level_set_free(all[k]);
}

static void sweep_integrals(void) {
    const double value[] = {3};
    int64_t n_evaluations;
#define INTEGRAND NEEDED(constant), (void *)OPTIONAL(REALS_OF(value)), INTEGER(2)
    SWEEP(sbc_integrate(DART, OPTIONAL(defaults), INTEGRAND, NEEDED(out[0])), check_output);
    SWEEP(sbc_mesh_integrate(DARTS, INTEGER(0), INTEGER(1), OPTIONAL(defaults), INTEGRAND, NEEDED(out[0])),
          check_output);
    SWEEP(sbc_integrate_adaptive(DART, OPTIONAL(defaults), INTEGRAND, REAL(1e-6), REAL(1e-9), BUDGET(100000),
                                 NEEDED(out[0]), OPTIONAL(out[1]), OPTIONAL(&n_evaluations)), check_output);
}

/* ---- Functions that have no status ---- */

#define PROBE(statement) (statement, list_as_swept(#statement))
#define PROBE_THAT(claim) (demand(!!(claim), #claim, #claim), list_as_swept(#claim))

static void probe_accessors(void) {
    strcpy(situation, "NULL or unset handles");
    PROBE_THAT(sbc_version()[0] != '\0');
    PROBE_THAT(sbc_last_error() != NULL);
    PROBE_THAT(sbc_region_dim(NULL) == 0 && sbc_region_dim(unset_region) == 0);
    const sbc_rule *rules[] = {NULL, unset_rule};
    for (int k = 0; k < LENGTH(rules); k++) {
        PROBE_THAT(sbc_rule_dim(rules[k]) == 0);
        PROBE_THAT(sbc_rule_size(rules[k]) == 0);
        PROBE_THAT(sbc_rule_parts(rules[k]) == 0);
        PROBE_THAT(sbc_rule_normals(rules[k]) == NULL);
        PROBE_THAT(sbc_rule_cancellation(rules[k]) == 1);
    }
    PROBE_THAT(sbc_rule_offsets(NULL) == NULL && sbc_rule_offsets(unset_rule)[0] == 0);
    PROBE_THAT(sbc_rule_points(NULL) == NULL);
    PROBE_THAT(sbc_rule_weights(NULL) == NULL);
}

#define PROBE_LIFETIME(type, make, end)                                                                     \
    do {                                                                                                    \
        type *made = make();                                                                                \
        EXPECT(made);                                                                                       \
        list_as_swept(#make);                                                                               \
        end(made);                                                                                          \
        PROBE(end(NULL));                                                                                   \
    } while (0)

static void probe_lifetimes(void) {
    PROBE_LIFETIME(sbc_region, sbc_region_new, sbc_region_free);
    PROBE_LIFETIME(sbc_mesh, sbc_mesh_new, sbc_mesh_free);
    PROBE_LIFETIME(sbc_options, sbc_options_new, sbc_options_free);
    PROBE_LIFETIME(sbc_level_set, sbc_level_set_new, sbc_level_set_free);
    PROBE_LIFETIME(sbc_rule, sbc_rule_new, sbc_rule_free);
    PROBE_LIFETIME(int64_t, sbc_stamp_new, sbc_stamp_free);
}

static void probe_images(void) {
    strcpy(situation, "images");
    int64_t image[256];
    PROBE_THAT(sbc_image_options(0, NULL) > 0 && sbc_image_options(256, NULL) <= 256);
    PROBE_THAT(sbc_image_draft(0, NULL, 0) == NULL && sbc_image_draft(-1, NULL, 1) == NULL);
    PROBE_THAT(sbc_image_store(SBC_IMAGE_RULE, NULL, 256, image) > 256);
    PROBE(sbc_image_drop(SBC_IMAGE_RULE, NULL));
    PROBE(sbc_image_forget(SBC_IMAGE_REGION, NULL));
    sbc_region *draft = sbc_image_draft(SBC_IMAGE_REGION, NULL, 1);
    PROBE_THAT(sbc_image_add_mapped(draft, NULL, -1, NULL, NULL, 0) == SBC_ERR_ARGUMENT);
    EXPECT(sbc_region_copy(draft, dart) == SBC_OK && sbc_image_store(SBC_IMAGE_REGION, draft, -1, NULL) > 0);
    EXPECT(sbc_image_store(SBC_IMAGE_REGION, draft, 256, image) <= 256);
    /* An image is only for reading. */
    sbc_region *stored = (sbc_region *)image;
    sbc_region_free(stored);
    EXPECT(sbc_region_copy(stored, interval) == SBC_ERR_ARGUMENT && sbc_region_dim(stored) == sbc_region_dim(dart));
}

static void make_handles(void) {
    sbc_region **regions[] = {&dart, &interval, &unset_region, &unfinished_region, &region, &other_side};
    for (int k = 0; k < LENGTH(regions); k++) *regions[k] = sbc_region_new();
    darts = sbc_mesh_new(), unset_mesh = sbc_mesh_new(), mesh = sbc_mesh_new();
    defaults = sbc_options_new(), options = sbc_options_new();
    dart_rule = sbc_rule_new(), unset_rule = sbc_rule_new(), rule = sbc_rule_new();
    EXPECT_OK(sbc_region_set_polyhedron(dart, 8, DART_XYZ, 6, DART_OFFSETS, DART_VERTICES, SBC_ZERO_BASED));
    EXPECT_OK(sbc_region_set_box(interval, 1, POINT, ONES));
    EXPECT_OK(sbc_region_begin(unfinished_region, 3));
    EXPECT_OK(sbc_mesh_set_polyhedra(darts, 8, DART_XYZ, 6, DART_OFFSETS, DART_VERTICES, 1, DART_CELL_OFFSETS,
                                     DART_FACES, SBC_ZERO_BASED));
    EXPECT_OK(sbc_rule_build(dart_rule, dart, NULL));
}

int main(int argc, char **argv) {
    EXPECT(argc == 2 && (swept = fopen(argv[1], "w")));
    make_handles();
    sweep_reference_rules();
    sweep_flat_regions();
    sweep_patches();
    sweep_queries_and_cuts();
    sweep_options();
    sweep_meshes();
    sweep_rules();
    sweep_level_sets();
    sweep_integrals();
    probe_accessors();
    probe_lifetimes();
    probe_images();
    EXPECT(fclose(swept) == 0);
    return n_faults != 0;
}
