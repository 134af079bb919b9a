/* Runs the snippets of docs/cracks.md. */
#include <math.h>

#include "harness.h"

static const double parent_nodes[] = {-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -1, -1, 1, 1, -1, 1, 1, 1, 1, -1, 1, 1};
/* The unit cube, with the edge over (1, 1) raised to a height of 2, so that z <= 1 + x y. */
static const double nodes[3][8] = {{0, 1, 1, 0, 0, 1, 1, 0}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 2, 1}};
static double volume_sum, above, area[3], length[3];

static double interpolate(const double *values, const double *xi) {
    double sum = 0;
    for (const double *node = parent_nodes; node < parent_nodes + 24; node += 3)
        sum += *values++ * (1 + node[0] * xi[0]) * (1 + node[1] * xi[1]) * (1 + node[2] * xi[2]) / 8;
    return sum;
}

static double jacobian(const double *xi, double j[3][3], double cofactors[3][3]) {
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            const double next[] = {xi[0] + (k == 0), xi[1] + (k == 1), xi[2] + (k == 2)};
            j[i][k] = interpolate(nodes[i], next) - interpolate(nodes[i], xi);
        }
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            cofactors[i][k] = j[(i + 1) % 3][(k + 1) % 3] * j[(i + 2) % 3][(k + 2) % 3] -
                              j[(i + 1) % 3][(k + 2) % 3] * j[(i + 2) % 3][(k + 1) % 3];
    return j[0][0] * cofactors[0][0] + j[0][1] * cofactors[0][1] + j[0][2] * cofactors[0][2];
}

static double multiply(double matrix[3][3], const double *vector, double *product) {
    for (int i = 0; i < 3; i++) product[i] = matrix[i][0] * vector[0] + matrix[i][1] * vector[1] + matrix[i][2] * vector[2];
    return hypot(product[0], hypot(product[1], product[2]));
}

static void add_stiffness(const double *xi, double r, double theta, double weight) {
    EXPECT(fabs(r * sin(theta) - (interpolate(nodes[2], xi) - 0.5)) < 1e-13);
    volume_sum += weight;
    above += weight * (theta > 0);
}

static void add_pressure(const double *xi, const double *direction, double stretch, double weight) {
    EXPECT(interpolate(nodes[0], xi) < 0.6);
    for (int i = 0; i < 3; i++) area[i] += weight * direction[i] / stretch;
}

static void add_along_front(const double *xi, const double *direction, double stretch, double weight) {
    EXPECT(fabs(interpolate(nodes[0], xi) - 0.6) < 1e-13);
    for (int i = 0; i < 3; i++) length[i] += weight * direction[i] / stretch;
}

int main(void) {
    sbc_region *parent = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_level_set *phi = sbc_level_set_new(), *psi = sbc_level_set_new();
    sbc_rule *volume = sbc_rule_new(), *surface = sbc_rule_new(), *front = sbc_rule_new();
    double phi_at_nodes[8], psi_at_nodes[8], J[3][3], cofactors[3][3], direction[3];
    for (int a = 0; a < 8; a++) phi_at_nodes[a] = nodes[2][a] - 0.5, psi_at_nodes[a] = nodes[0][a] - 0.6;
    sbc_status status;
#include "cracks_1.c"
    EXPECT_OK(status);
#include "cracks_2.c"
    EXPECT(fabs(volume_sum - 1.25) < 1e-4 && fabs(above - 0.75) < 1e-4);
    EXPECT(fabs(area[0]) + fabs(area[1]) + fabs(area[2] - 0.6) < 1e-4);
    EXPECT(fabs(length[0]) + fabs(length[1] - 1) + fabs(length[2]) < 1e-4);
    sbc_rule_free(volume), sbc_rule_free(surface), sbc_rule_free(front);
    sbc_level_set_free(phi), sbc_level_set_free(psi);
    sbc_options_free(options);
    sbc_region_free(parent);
    return 0;
}
