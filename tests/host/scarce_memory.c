/* Memory runs out at many different moments of each job, in a child whose caches are cold. Each call must succeed
 * or give SBC_ERR_MEMORY, and the same handles must do the job once the cap is lifted. */
#define _POSIX_C_SOURCE 200809L

#include <sys/wait.h>

#include "address_cap.h"
#include "specimens.h"

static sbc_region *region, *sides[2];
static sbc_mesh *mesh, *mesh_copy;
static sbc_options *options;
static sbc_rule *rule, *rule_copy;
static double out[4 * MOST_COPIES];
static sbc_level_set *phi, *psi;

static int make_handles(void) {
    return (region || (region = sbc_region_new())) && (sides[0] || (sides[0] = sbc_region_new())) &&
           (sides[1] || (sides[1] = sbc_region_new())) && (mesh || (mesh = sbc_mesh_new())) &&
           (mesh_copy || (mesh_copy = sbc_mesh_new())) && (options || (options = sbc_options_new())) &&
           (rule || (rule = sbc_rule_new())) && (rule_copy || (rule_copy = sbc_rule_new())) && domain() &&
           (phi || (phi = sbc_level_set_new())) && (psi || (psi = sbc_level_set_new()));
}

/* ---- The jobs. Each returns whether it came to its end, and leaves a rule to be compared. ---- */

static int rules_on(RegionKind region_kind, OptionKind option_kind) {
    return set_specimen(region, region_kind, IN_PLACE) &&
           set_options(options, option_kind, sbc_region_dim(region), IN_PLACE) &&
           SUCCEEDS(sbc_region_geometry(region, out, out + 1, out + 9)) &&
           SUCCEEDS(sbc_region_moments(region, 4, NULL, 1, out)) &&
           SUCCEEDS(sbc_integrate(region, options, step, NULL, 3, out)) &&
           SUCCEEDS(sbc_rule_build(rule, region, options));
}

static int compression(void) { return rules_on(DART_POLYHEDRON, COMPRESSED) && rules_on(U_POLYGON, FEWEST); }
static int polytopes(void) { return rules_on(POLYTOPE, DEFAULT) && rules_on(HALFSPACES, POSITIVE); }
static int curves(void) { return rules_on(MAPPED_ARC, POSITIVE) && rules_on(RATIONAL_ARC, POINT_SOURCE); }
static int singularities(void) { return rules_on(U_POLYGON, CRACK_TIP) && rules_on(BOX, LINE_SOURCE); }

static int surfaces_and_files(void) {
    return rules_on(TRIMMED_PATCH, DEFAULT) && SUCCEEDS(sbc_rule_build_boundary(rule_copy, region, NULL)) &&
           SUCCEEDS(sbc_rule_copy(rule, rule_copy)) && SUCCEEDS(sbc_rule_write_vtk(rule, NULL, "rule.vtu"));
}

static int cuts(void) {
    const double point[] = {.2, .2, .5}, normal[] = {1, 1, 1}, levels[] = {-1, 1, -1, 1, 1, -1, 1, -1};
    return set_specimen(region, DART_POLYHEDRON, IN_PLACE) &&
           SUCCEEDS(sbc_region_split(region, point, normal, sides[0], sides[1])) &&
           SUCCEEDS(sbc_region_copy(region, sides[0])) &&
           SUCCEEDS(sbc_region_split_level_set(region, 8, levels, sides[0], sides[1])) &&
           SUCCEEDS(sbc_rule_build(rule, sides[1], NULL));
}

/* The U has convex pieces near the tip and clear of it. */
static int cracks(void) {
    const double normal[] = {-.5, .1, 1, .05, 0, 0}, tangential[] = {-.3, 1, 0};
    return set_specimen(region, U_POLYGON, IN_PLACE) && set_options(options, DEFAULT, 2, IN_PLACE) &&
           SUCCEEDS(sbc_level_set_set_polynomial(phi, 2, 2, NULL, 1, normal)) &&
           SUCCEEDS(sbc_level_set_set_polynomial(psi, 2, 1, NULL, 1, tangential)) &&
           SUCCEEDS(sbc_rule_build_crack(rule, rule_copy, NULL, region, phi, psi, options));
}

static int smooth_cuts(void) {
    const double nodes[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, values[] = {-1, 1, 2, 3}, bowl[10] = {-.5, .1, .2, 1, .3};
    return set_specimen(region, DART_POLYHEDRON, IN_PLACE) && set_options(options, DEFAULT, 3, IN_PLACE) &&
           SUCCEEDS(sbc_level_set_set_polynomial(phi, 3, 2, NULL, 1, bowl)) &&
           SUCCEEDS(sbc_level_set_set_nodal(psi, SBC_TETRAHEDRON, 4, nodes, values)) &&
           SUCCEEDS(sbc_rule_build_cut(rule, rule_copy, region, phi, psi, options)) &&
           SUCCEEDS(sbc_rule_build_cut_boundary(rule, region, phi, psi, options));
}

static int adaptivity(void) {
    if (!rules_on(U_POLYGON, DEFAULT)) return 0;
    const sbc_status status = sbc_integrate_adaptive(region, NULL, step, NULL, 2, 1e-12, 0, 50000, out, NULL, NULL);
    return status == SBC_ERR_TOLERANCE;
}

/* A comb has to be triangulated. */
static int large_face(void) {
    enum { N = 400 };
    static double xyz[N][3];
    for (int k = 0; k < N - 2; k++) xyz[k][0] = N - k, xyz[k][1] = 1 + k % 2 * (1 + k % 7);
    xyz[N - 1][0] = N;
    return SUCCEEDS(sbc_region_begin(region, 3)) && SUCCEEDS(sbc_region_add_facet(region, N, xyz[0], 0)) &&
           SUCCEEDS(sbc_region_end(region, SBC_AS_GIVEN)) && SUCCEEDS(sbc_rule_build_boundary(rule, region, NULL));
}

static int message(void) {
    return rules_on(TRIANGLE, DEFAULT) && sbc_options_set_degree(options, -1) == SBC_ERR_ARGUMENT;
}

static int mesh_on_threads(int32_t n_threads, int32_t degree) {
    return SUCCEEDS(sbc_mesh_set_threads(mesh, 0)) && SUCCEEDS(sbc_mesh_set_threads(mesh, n_threads)) &&
           set_copies(mesh, 3, MOST_COPIES, IN_PLACE) && SUCCEEDS(sbc_mesh_copy(mesh_copy, mesh)) &&
           SUCCEEDS(sbc_mesh_moments(mesh, 0, MOST_COPIES, 1, NULL, NULL, out)) &&
           SUCCEEDS(sbc_mesh_integrate(mesh, 0, MOST_COPIES, NULL, step, NULL, 1, out)) &&
           SUCCEEDS(sbc_rule_build_faces(rule, mesh, 0, 6, NULL)) && set_options(options, POSITIVE, 3, IN_PLACE) &&
           SUCCEEDS(sbc_options_set_degree(options, degree)) &&
           SUCCEEDS(sbc_options_set_max_points(options, INT64_MAX)) &&
           SUCCEEDS(sbc_rule_build_cells(rule, mesh_copy, 0, MOST_COPIES, options));
}

/* A circle cuts a row of squares, on threads. */
static int cut_elements(void) {
    enum { N = 96 };
    const int32_t shape = SBC_QUADRILATERAL;
    const double circle[] = {-N * N / 4, 0, N - 1, 1, 0, 1};
    double xy[N + 1][2][2];
    int32_t corners[N][4];
    for (int k = 0; k <= N; k++) xy[k][0][0] = xy[k][1][0] = k, xy[k][0][1] = -N, xy[k][1][1] = 1;
    for (int k = 0; k < N; k++)
        corners[k][0] = 2 * k, corners[k][1] = 2 * k + 2, corners[k][2] = 2 * k + 3, corners[k][3] = 2 * k + 1;
    return SUCCEEDS(sbc_mesh_set_threads(mesh, 3)) &&
           SUCCEEDS(sbc_mesh_set_elements(mesh, 2, 2 * N + 2, xy[0][0], N, 1, &shape, NULL, corners[0], SBC_ZERO_BASED)) &&
           SUCCEEDS(sbc_level_set_set_polynomial(phi, 2, 2, NULL, 1, circle)) &&
           SUCCEEDS(sbc_rule_build_cut_cells(rule, rule_copy, mesh, 0, N, phi, NULL, NULL));
}

static int serial_mesh(void) { return mesh_on_threads(1, 1); }
static int threaded_mesh(void) { return mesh_on_threads(4, 4); }

/* ---- The trials ---- */

typedef int Job(void);

enum { EXIT_RAN_OUT = 10, EXIT_FITTED };

static int fits(Job *job) {
    if (!make_handles()) return 0;
    if (job()) return 1;
    EXPECT(strstr(sbc_last_error(), "out of memory"));
    return 0;
}

/* The sum of the weights, as the check that the handles came to no harm. */
static double redo(Job *job) {
    lift_cap();
    EXPECT(fits(job) && n_faults == 0);
    double sum = 0;
    for (int64_t k = 0; k < sbc_rule_size(rule); k++) sum += sbc_rule_weights(rule)[k];
    return sum;
}

static int try_in_heap(Job *job, size_t spare) {
    void *volatile saved = malloc(spare);
    cap_growth(0);
    exhaust_heap();
    free(saved);
    const int has_fitted = fits(job);
    /* Whatever the failure has freed, the host may take. */
    exhaust_heap();
    fits(job);
    return has_fitted;
}

static int try_in_address_space(Job *job, size_t spare) {
    cap_growth(spare);
    return fits(job);
}

typedef int Trial(Job *, size_t);

/* Returns whether the job fitted. Its sum must be *sum, which is set if it is NaN. */
static int try_in_child(Trial *trial, Job *job, size_t spare, double *sum) {
    int channel[2], status;
    double own = NAN;
    EXPECT(pipe(channel) == 0);
    const pid_t child = fork();
    EXPECT(child >= 0);
    if (child == 0) {
        n_faults = 0;
        const int has_fitted = trial(job, spare);
        own = redo(job);
        EXPECT(write(channel[1], &own, sizeof own) == sizeof own);
        _exit(has_fitted ? EXIT_FITTED : EXIT_RAN_OUT);
    }
    close(channel[1]);
    const int has_survived = read(channel[0], &own, sizeof own) == sizeof own;
    EXPECT(waitpid(child, &status, 0) == child && close(channel[0]) == 0);
    if (isnan(*sum)) *sum = own;
    demand(has_survived && own == *sum, "the child", "to survive, and to get the same rule afterwards");
    return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FITTED;
}

/* The spare memory grows by a sixth at a time, from none until the job fits. */
static void starve(const char *name, Job *job) {
    double sum = NAN;
    size_t spare = 0;
    for (;; spare += 128 + spare / 6) {
        snprintf(situation, sizeof situation, "%s with %zu bytes", name, spare);
        if (try_in_child(try_in_heap, job, spare, &sum)) break;
        EXPECT(spare < 1u << 28);
    }
    EXPECT(spare > 0);
}
#define STARVE(job) starve(#job, job)

/* Threads need address space for their stacks, and have least to spare when a stack only just fits. */
static void starve_threads(void) {
    double sum = NAN;
    for (size_t megabytes = 8; megabytes <= 72; megabytes += 8)
        for (size_t spare = megabytes << 20; spare < (megabytes << 20) + (1 << 20); spare += 1 << 18) {
            snprintf(situation, sizeof situation, "threads with %zu bytes", spare);
            try_in_child(try_in_address_space, threaded_mesh, spare, &sum);
        }
}

int main(void) {
    STARVE(compression);
    STARVE(polytopes);
    STARVE(curves);
    STARVE(singularities);
    STARVE(surfaces_and_files);
    STARVE(cuts);
    STARVE(smooth_cuts);
    STARVE(cracks);
    STARVE(adaptivity);
    STARVE(large_face);
    STARVE(message);
    STARVE(serial_mesh);
    STARVE(threaded_mesh);
    STARVE(cut_elements);
    starve_threads();
    return n_faults != 0;
}
