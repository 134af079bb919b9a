/* The unit sphere on the 6 side^3 tetrahedra of [-1.1, 1.1]^3 that it cuts, and on those that it misses.
 * Arguments: side, degree and tolerance. */
#include "job.h"

static double (*corners)[4][3];
static int n_cut, n_cells;
static sbc_region *region;
static sbc_level_set *sphere;
static sbc_options *options;
static sbc_rule *volume, *surface;

/* Kuhn's tetrahedra: corner k has taken the first k steps of a path across the box. */
static void make_cell(int number, int side, double cell[4][3]) {
    static const int ranks[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const int place[3] = {number / 6 % side, number / 6 / side % side, number / 6 / side / side};
    for (int k = 0; k < 12; k++) cell[k / 3][k % 3] = 2.2 * (place[k % 3] + (ranks[number % 6][k % 3] < k / 3)) / side - 1.1;
}

static void cut(int cell) {
    must(sbc_region_set_element(region, SBC_TETRAHEDRON, corners[cell][0]));
    must(sbc_rule_build_cut(volume, surface, region, sphere, NULL, options));
}

/* The cells that are cut come first. */
static void setup(void) {
    const double terms[10] = {-1, 0, 0, 0, 1, 0, 0, 1, 0, 1};
    const int side = int_argument("side");
    n_cells = 6 * side * side * side;
    corners = allocate(n_cells, sizeof *corners);
    region = sbc_region_new(), sphere = sbc_level_set_new(), options = sbc_options_new();
    volume = sbc_rule_new(), surface = sbc_rule_new();
    must(sbc_level_set_set_polynomial(sphere, 3, 2, NULL, 1, terms));
    must(sbc_options_set_degree(options, int_argument("degree")));
    must(sbc_options_set_tolerance(options, real_argument("tolerance")));
    must(sbc_options_set_scheme(options, SBC_SCHEME_POSITIVE));
    for (int number = 0, last = n_cells - 1; number < n_cells; number++) {
        make_cell(number, side, corners[n_cut]);
        cut(n_cut);
        if (sbc_rule_size(surface) > 0) n_cut++;
        else make_cell(number, side, corners[last--]);
    }
}

static double first_part(const sbc_rule *rule) {
    double sum = 0;
    for (int64_t q = 0; checking && q < sbc_rule_offsets(rule)[1]; q++) sum += sbc_rule_weights(rule)[q];
    return sum;
}

/* The values are the ball's volume and area. */
static void sphere_on_tetrahedra(void) {
    double ball = 0, area = 0;
    for (int cell = 0; cell < n_cells; cell++) cut(cell), ball += first_part(volume), area += first_part(surface);
    report_value(ball);
    report_value(area);
}

static void missed_cuts(void) {
    for (int cell = n_cut; cell < n_cells; cell++) cut(cell);
}

static void missed_rules(void) {
    for (int cell = n_cut; cell < n_cells; cell++) {
        must(sbc_region_set_element(region, SBC_TETRAHEDRON, corners[cell][0]));
        must(sbc_rule_build(volume, region, options));
    }
}

const job level_set_jobs[] = {
    {"sphere_on_tetrahedra", setup, sphere_on_tetrahedra},
    {"missed_cuts", setup, missed_cuts},
    {"missed_rules", setup, missed_rules},
    {NULL, NULL, NULL},
};
