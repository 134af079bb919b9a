/* Under traps, as with gfortran's -ffpe-trap, no call raises SIGFPE or changes the masks or the flags,
 * and a callback runs under its caller's masks. */
#define _GNU_SOURCE

#include <fenv.h>

#include "expect.h"
#include "grid.h"

#ifdef __GLIBC__

/* On x86, fegetexcept reads only the x87 unit, while doubles obey MXCSR. */
#ifdef __SSE__
#include <xmmintrin.h>
static unsigned sse_masks(void) { return _mm_getcsr() & ~0x3fu; }
#else
static unsigned sse_masks(void) { return 0; }
#endif

static int traps, flags;
static unsigned armed_sse_masks;

static void disarm(void) { fesetenv(FE_DFL_ENV); }

static void arm(void) {
    disarm();
    volatile double x = 1;
    if (flags & FE_INEXACT) x = x / 3; /* by arithmetic, to set the flag in the unit that doubles use */
    feenableexcept(traps);
    armed_sse_masks = sse_masks();
}

static int masks_are_kept(void) { return fegetexcept() == traps && sse_masks() == armed_sse_masks; }

#define EXPECT_UNDER_TRAPS(claim)                                                                           \
    do {                                                                                                    \
        arm();                                                                                              \
        const int holds = (claim), masks_kept = masks_are_kept(), raised = fetestexcept(FE_ALL_EXCEPT);     \
        disarm();                                                                                           \
        expect_at(holds, __FILE__, __LINE__, #claim);                                                       \
        EXPECT(masks_kept);                                                                                 \
        EXPECT(raised == flags);                                                                            \
    } while (0)
#define OK_UNDER_TRAPS(call) EXPECT_UNDER_TRAPS((call) == SBC_OK)

/* The constant *user. It does no arithmetic, so any raised flag is the library's. */
static int32_t constant(int32_t dim, int32_t n, const double *x, int32_t n_values, double *values,
                        int32_t cell, void *user) {
    (void)dim, (void)x, (void)n_values, (void)cell;
    for (int32_t p = 0; p < n; p++) values[p] = *(const double *)user;
    EXPECT(masks_are_kept());
    EXPECT((fetestexcept(FE_ALL_EXCEPT) & ~flags) == 0);
    return 0;
}

static int32_t constant_after_nested_call(int32_t dim, int32_t n, const double *x, int32_t n_values,
                                          double *values, int32_t cell, void *user) {
    double nodes[5], weights[5];
    EXPECT_OK(sbc_gauss_jacobi(5, 0.5, nodes, weights));
    return constant(dim, n, x, n_values, values, cell, user);
}

static double one = 1, not_a_number = NAN;

static void use_region(const sbc_region *region, double right_measure) {
    sbc_rule *rule = sbc_rule_new();
    double measure, centroid[3], diameter, moments[10], integral;
    OK_UNDER_TRAPS(sbc_region_geometry(region, &measure, centroid, &diameter));
    OK_UNDER_TRAPS(sbc_region_moments(region, 2, NULL, 1, moments));
    OK_UNDER_TRAPS(sbc_integrate(region, NULL, constant_after_nested_call, &one, 1, &integral));
    OK_UNDER_TRAPS(sbc_rule_build_boundary(rule, region, NULL));
    OK_UNDER_TRAPS(sbc_rule_build(rule, region, NULL));
    OK_UNDER_TRAPS(sbc_rule_write_vtk(rule, region, "rule.vtu"));
    EXPECT_UNDER_TRAPS(sbc_rule_cancellation(rule) >= 1);
    EXPECT_CLOSE(measure, right_measure);
    EXPECT_CLOSE(moments[0], right_measure);
    EXPECT_CLOSE(integral, right_measure);
    sbc_rule_free(rule);
}

static void use_regions(void) {
    sbc_region *region = sbc_region_new();
    const double u_shape[] = {0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3};
    OK_UNDER_TRAPS(sbc_region_set_polygon(region, 8, u_shape, 0, NULL, 0));
    use_region(region, 7);

    const double warped[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 2, 0, 1, 1};
    OK_UNDER_TRAPS(sbc_region_set_element(region, SBC_HEXAHEDRON, warped));
    use_region(region, 1.25);

    double integral;
    EXPECT_UNDER_TRAPS(sbc_integrate(region, NULL, constant, &not_a_number, 1, &integral) == SBC_ERR_CALLBACK);

    /* Zero lengths and areas invite 0 / 0. */
    const double repeated[] = {0, 0, 1, 0, 3, 0, 3, 2, 3, 2, 0, 2, 0, 0};
    OK_UNDER_TRAPS(sbc_region_set_polygon(region, 7, repeated, 0, NULL, 0));
    use_region(region, 6);

    const double origin[] = {0, 0, 0}, pinched[] = {1, 1, 0}, invalid[] = {1, NAN, 1};
    OK_UNDER_TRAPS(sbc_region_set_box(region, 3, origin, pinched));
    use_region(region, 0);

    EXPECT_UNDER_TRAPS(sbc_region_set_box(region, 3, origin, invalid) == SBC_ERR_ARGUMENT);
    sbc_region_free(region);
}

/* The segment from (1, 0) to (0, 1). It puts back the environment, so any raised flag is the library's. */
static int32_t hypotenuse(int32_t dim, int32_t n, const double *t, double *x, double *tangents, void *other) {
    double measure;
    fenv_t given;
    EXPECT(masks_are_kept());
    if (other) EXPECT_OK(sbc_region_geometry(other, &measure, NULL, NULL));
    feholdexcept(&given);
    for (int32_t p = 0; p < n; p++) {
        x[p * dim] = 1 - t[p], x[p * dim + 1] = t[p];
        tangents[p * dim] = -1, tangents[p * dim + 1] = 1;
    }
    fesetenv(&given);
    return 0;
}

/* The map measures `other`, unless that is NULL. */
static void set_mapped_triangle(sbc_region *region, sbc_region *other) {
    const double legs[] = {0, 1, 0, 0, 1, 0};
    OK_UNDER_TRAPS(sbc_region_begin(region, 2));
    OK_UNDER_TRAPS(sbc_region_add_facet(region, 2, legs, 0));
    OK_UNDER_TRAPS(sbc_region_add_facet(region, 2, legs + 2, 0));
    OK_UNDER_TRAPS(sbc_region_add_mapped(region, hypotenuse, other, NULL, 0));
    OK_UNDER_TRAPS(sbc_region_end(region, 0));
}

static void use_maps_cuts_and_singularities(void) {
    sbc_region *region = sbc_region_new(), *other = sbc_region_new();
    sbc_options *options = sbc_options_new();
    set_mapped_triangle(other, NULL);
    set_mapped_triangle(region, other);
    use_region(region, 0.5);

    const double origin[] = {0, 0}, square[] = {-1, -1, 1, -1, 1, 1, -1, 1}, normal[] = {1, 1};
    double integral;
    OK_UNDER_TRAPS(sbc_region_set_element(other, SBC_QUADRILATERAL, square));
    OK_UNDER_TRAPS(sbc_region_split(other, origin, normal, region, NULL));
    OK_UNDER_TRAPS(sbc_integrate_adaptive(region, NULL, constant, &one, 1, 1e-9, 0, 10000, &integral, NULL, NULL));
    EXPECT_CLOSE(integral, 2.0);
    OK_UNDER_TRAPS(sbc_options_set_scheme(options, SBC_SCHEME_COMPRESSED));
    OK_UNDER_TRAPS(sbc_options_set_singularity(options, 2, 0, origin, NULL, 1));
    OK_UNDER_TRAPS(sbc_options_set_kernel_in_weights(options, 1));
    OK_UNDER_TRAPS(sbc_integrate(region, options, constant, &one, 1, &integral));
    EXPECT(fabs(integral - 4 * asinh(1)) < 1e-9);
    sbc_options_free(options);
    sbc_region_free(other);
    sbc_region_free(region);
}

/* The parabola y = x^2. It puts back the environment, so any raised flag is the library's. */
static int32_t parabola(int32_t dim, int32_t n, const double *x, double *values, double *gradients, int32_t cell,
                        void *user) {
    fenv_t given;
    (void)cell, (void)user;
    EXPECT(masks_are_kept());
    feholdexcept(&given);
    for (int32_t p = 0; p < n; p++) {
        values[p] = x[p * dim + 1] - x[p * dim] * x[p * dim];
        gradients[p * dim] = -2 * x[p * dim], gradients[p * dim + 1] = 1;
    }
    fesetenv(&given);
    return 0;
}

static void expect_first_part(const sbc_rule *rule, double measure) {
    double sum = 0;
    for (int64_t q = 0; q < sbc_rule_offsets(rule)[1]; q++) sum += sbc_rule_weights(rule)[q];
    EXPECT(fabs(sum - measure) < 1e-9);
}

static void use_level_sets(void) {
    const double corners[] = {0, 0, 1, 0, 1, 1, 0, 1}, past_the_middle[] = {-.5, .5, .5, -.5};
    sbc_region *square = sbc_region_new();
    sbc_level_set *phi = sbc_level_set_new(), *psi = sbc_level_set_new();
    sbc_rule *rule = sbc_rule_new();
    OK_UNDER_TRAPS(sbc_region_set_element(square, SBC_QUADRILATERAL, corners));
    OK_UNDER_TRAPS(sbc_level_set_set_function(phi, 2, parabola, NULL, 0));
    OK_UNDER_TRAPS(sbc_level_set_set_nodal(psi, SBC_QUADRILATERAL, 4, corners, past_the_middle));
    OK_UNDER_TRAPS(sbc_rule_build_cut(rule, NULL, square, phi, psi, NULL));
    expect_first_part(rule, 1.0 / 24);
    OK_UNDER_TRAPS(sbc_rule_build_cut_boundary(rule, square, psi, NULL, NULL));
    expect_first_part(rule, 0.5);
    OK_UNDER_TRAPS(sbc_rule_build_crack(rule, NULL, NULL, square, phi, psi, NULL));
    expect_first_part(rule, 1.0 / 3);
    sbc_rule_free(rule);
    sbc_level_set_free(phi), sbc_level_set_free(psi);
    sbc_region_free(square);
}

static void use_mesh(int32_t n_threads) {
    static double measures[GRID_CELLS], integrals[GRID_CELLS];
    sbc_mesh *mesh = sbc_mesh_new();
    sbc_rule *rule = sbc_rule_new();
    OK_UNDER_TRAPS(sbc_mesh_set_threads(mesh, n_threads));
    OK_UNDER_TRAPS(set_grid(mesh));
    OK_UNDER_TRAPS(sbc_mesh_geometry(mesh, 0, GRID_CELLS, measures, NULL, NULL));
    OK_UNDER_TRAPS(sbc_rule_build_cells(rule, mesh, 0, GRID_CELLS, NULL));
    OK_UNDER_TRAPS(sbc_mesh_integrate(mesh, 0, GRID_CELLS, NULL, constant, &one, 1, integrals));
    for (int cell = 0; cell < GRID_CELLS; cell++) {
        EXPECT_CLOSE(measures[cell], 1.0);
        EXPECT_CLOSE(integrals[cell], 1.0);
    }
    sbc_rule_free(rule);
    sbc_mesh_free(mesh);
}

int main(void) {
    const int usual = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    if (feenableexcept(usual) == -1) {
        puts("this processor has no floating-point traps");
        return EXIT_SKIPPED;
    }
    /* Valgrind emulates neither traps nor flags. */
    const int is_emulated = fegetexcept() != usual;
    disarm();

    /* Every trap first, while the caches are cold: an inexact one catches any unguarded arithmetic. */
    const int cases[][2] = {{FE_ALL_EXCEPT, 0}, {usual, 0}, {usual, FE_INEXACT}, {0, 0}, {0, FE_INEXACT}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        traps = cases[k][0];
        flags = cases[k][1];
        if (is_emulated && (traps || flags)) continue;
        fprintf(stderr, "traps %#x, flags %#x\n", (unsigned)traps, (unsigned)flags);
        use_regions();
        use_maps_cuts_and_singularities();
        use_level_sets();
        use_mesh(1);
        use_mesh(4);
    }
    return EXIT_SUCCESS;
}

#else

int main(void) {
    puts("feenableexcept needs glibc");
    return EXIT_SKIPPED;
}

#endif
