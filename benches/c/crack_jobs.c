/* Crack-tip rules of degree 4 for hexahedra whose nodes are moved by up to 20% along each axis, with a straight front
 * through each. Arguments: cells and tolerance. */
#include "job.h"

static const double low[3] = {0, 0, 0}, high[3] = {1, 1, 1};
static double parent_nodes[8][3], (*levels)[2][8];
static int n_cells;
static sbc_region *parent;
static sbc_level_set *phi, *psi;
static sbc_options *options;
static sbc_rule *rule;

/* From -1 to 1. */
static double draw(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (double)(state >> 11) / (double)(1ull << 52) - 1;
}

/* Two unit normals at right angles, from a random quaternion. */
static void draw_normals(double normals[2][3]) {
    const double w = draw(), x = draw(), y = draw(), z = draw(), s = 2 / (w * w + x * x + y * y + z * z);
    const double rows[2][3] = {{1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)},
                               {s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)}};
    for (int k = 0; k < 6; k++) normals[k / 3][k % 3] = rows[k / 3][k % 3];
}

static void setup(void) {
    n_cells = int_argument("cells");
    levels = allocate(n_cells, sizeof *levels);
    for (int cell = 0; cell < n_cells; cell++) {
        double normals[2][3], point[3];
        draw_normals(normals);
        for (int axis = 0; axis < 3; axis++) point[axis] = 0.5 + 0.5 * draw();
        for (int node = 0; node < 8; node++) {
            levels[cell][0][node] = levels[cell][1][node] = 0;
            for (int axis = 0; axis < 3; axis++) {
                parent_nodes[node][axis] = node >> axis & 1;
                const double x = parent_nodes[node][axis] + 0.2 * draw() - point[axis];
                for (int set = 0; set < 2; set++) levels[cell][set][node] += normals[set][axis] * x;
            }
        }
    }
    parent = sbc_region_new();
    phi = sbc_level_set_new();
    psi = sbc_level_set_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
    must(sbc_region_set_box(parent, 3, low, high));
    must(sbc_options_set_degree(options, 4));
    must(sbc_options_set_tolerance(options, real_argument("tolerance")));
}

/* The value is the mean measure of the parent, which is 1. */
static void crack_rules(void) {
    double sum = 0;
    for (int cell = 0; cell < n_cells; cell++) {
        must(sbc_level_set_set_nodal(phi, SBC_HEXAHEDRON, 8, parent_nodes[0], levels[cell][0]));
        must(sbc_level_set_set_nodal(psi, SBC_HEXAHEDRON, 8, parent_nodes[0], levels[cell][1]));
        must(sbc_rule_build_crack(rule, NULL, NULL, parent, phi, psi, options));
        report_points(sbc_rule_size(rule));
        for (int64_t q = 0; checking && q < sbc_rule_size(rule); q++) sum += sbc_rule_weights(rule)[q];
    }
    report_value(sum / n_cells);
}

const job crack_jobs[] = {
    {"crack_rules", setup, crack_rules},
    {NULL, NULL, NULL},
};
