/* The integral of 1/r over the unit cube. Arguments: the source's x, y and z, and tolerance.
 * hcubature also takes library, its path; split, to cut the cube at the source; and vectorised. */
#include <dlfcn.h>
#include <math.h>
#include <string.h>

#include "job.h"

static const double low[3] = {0, 0, 0}, high[3] = {1, 1, 1};
static double source[3], tolerance;

/* hcubature samples the middle of the cube, where a source would make its sum infinite. */
static double kernel(const double *p) {
    double x = p[0] - source[0], y = p[1] - source[1], z = p[2] - source[2], square = x * x + y * y + z * z;
    return square > 0 ? 1 / sqrt(square) : 0;
}

static void read_arguments(void) {
    source[0] = real_argument("x");
    source[1] = real_argument("y");
    source[2] = real_argument("z");
    tolerance = real_argument("tolerance");
}

static sbc_region *cube;
static sbc_options *options;
static sbc_rule *rule;

static void setup_rule(void) {
    read_arguments();
    cube = sbc_region_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
}

static void by_rule(void) {
    must(sbc_region_set_box(cube, 3, low, high));
    must(sbc_options_set_degree(options, 0));
    must(sbc_options_set_tolerance(options, tolerance));
    must(sbc_options_set_singularity(options, 3, 0, source, NULL, 1));
    must(sbc_rule_build(rule, cube, options));
    const double *x = sbc_rule_points(rule), *w = sbc_rule_weights(rule);
    int64_t size = sbc_rule_size(rule);
    double sum = 0;
    for (int64_t q = 0; q < size; q++) sum += w[q] * kernel(x + 3 * q);
    observe(&sum);
    report_value(sum);
    report_points(size);
}

/* The peer is loaded at run time, so that the timer builds without it. Its two routines differ only in the
 * type of their integrand. */
typedef void (*any_function)(void);
static int (*cubature)(unsigned n_values, any_function f, void *user, unsigned dim, const double *from,
                       const double *to, size_t max_evaluations, double abs_tol, double rel_tol, int norm,
                       double *value, double *error);
static int split, vectorised;

static int at_many(unsigned dim, size_t n, const double *x, void *count, unsigned n_values, double *values) {
    (void)dim, (void)n_values;
    for (size_t q = 0; q < n; q++) values[q] = kernel(x + 3 * q);
    *(size_t *)count += n;
    return 0;
}

static int at_one(unsigned dim, const double *x, void *count, unsigned n_values, double *value) {
    return at_many(dim, 1, x, count, n_values, value);
}

static void setup_hcubature(void) {
    read_arguments();
    split = int_argument("split");
    vectorised = int_argument("vectorised");
    void *library = dlopen(text_argument("library"), RTLD_NOW);
    void *symbol = library ? dlsym(library, vectorised ? "hcubature_v" : "hcubature") : NULL;
    if (!symbol) fail(dlerror());
    memcpy(&cubature, &symbol, sizeof symbol);
}

static void by_hcubature(void) {
    any_function f = vectorised ? (any_function)at_many : (any_function)at_one;
    const double *cut = split ? source : high;
    size_t count = 0;
    double sum = 0;
    for (int octant = 0; octant < 8; octant++) {
        double from[3], to[3], volume = 1, value, error;
        for (int axis = 0; axis < 3; axis++) {
            from[axis] = octant >> axis & 1 ? cut[axis] : low[axis];
            to[axis] = octant >> axis & 1 ? high[axis] : cut[axis];
            volume *= to[axis] - from[axis];
        }
        if (volume == 0) continue;
        if (cubature(1, f, &count, 3, from, to, 20000000, 0, tolerance, 0, &value, &error)) fail("hcubature failed");
        sum += value;
    }
    report_value(sum);
    report_points((int64_t)count);
}

const job singular_jobs[] = {
    {"singular_rule", setup_rule, by_rule},
    {"hcubature", setup_hcubature, by_hcubature},
    {NULL, NULL, NULL},
};
