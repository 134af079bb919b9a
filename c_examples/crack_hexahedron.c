/* XFEM: the enriched stiffness matrix of one distorted HEX8, with a crack whose front passes through it. It prints
 * the matrix's error against the number of points, for libsbc's rules and for plain Gauss points. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sbc.h"

#define N_FUNCTIONS 40 /* at each node, the shape function and its products with the four branch functions */
#define N_UNKNOWNS (3 * N_FUNCTIONS)

typedef double matrix[N_UNKNOWNS][N_UNKNOWNS];

static const double parent_nodes[8][3] = {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1},
                                          {-1, -1, 1},  {1, -1, 1},  {1, 1, 1},  {-1, 1, 1}};
/* The unit cube, with its nodes moved by up to 20% along each axis. */
static const double nodes[8][3] = {{0.12, -0.18, 0.07},  {0.86, 0.15, -0.2}, {1.19, 0.91, 0.13}, {-0.1, 1.2, -0.06},
                                   {-0.17, 0.09, 1.16}, {1.08, -0.13, 0.84}, {0.82, 1.14, 1.2}, {0.2, 0.85, 0.93}};
/* The normal and the tangential level set at the nodes. The crack and its front are curved. */
static double phi[8], psi[8];

static void set_level_sets(void) {
    for (int a = 0; a < 8; a++) {
        const double *x = nodes[a];
        phi[a] = x[2] - 0.42 - 0.15 * x[0] - 0.2 * (x[1] - 0.5) * (x[1] - 0.5);
        psi[a] = x[0] - 0.55 + 0.15 * x[2] - 0.3 * x[1] * x[1];
    }
}

/* The shape functions at a point of the parent element, with their gradients in space. Returns det J. */
static double shape_functions(const double *parent, double n[8], double gradients[8][3]) {
    double slopes[8][3], j[3][3] = {{0}}, cofactors[3][3], det = 0;
    for (int a = 0; a < 8; a++) {
        double f[3];
        for (int k = 0; k < 3; k++) f[k] = (1 + parent_nodes[a][k] * parent[k]) / 2;
        n[a] = f[0] * f[1] * f[2];
        for (int k = 0; k < 3; k++) {
            slopes[a][k] = parent_nodes[a][k] / 2 * f[(k + 1) % 3] * f[(k + 2) % 3];
            for (int i = 0; i < 3; i++) j[i][k] += nodes[a][i] * slopes[a][k];
        }
    }
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            cofactors[i][k] = j[(i + 1) % 3][(k + 1) % 3] * j[(i + 2) % 3][(k + 2) % 3] -
                              j[(i + 1) % 3][(k + 2) % 3] * j[(i + 2) % 3][(k + 1) % 3];
    for (int k = 0; k < 3; k++) det += j[0][k] * cofactors[0][k];
    for (int a = 0; a < 8; a++)
        for (int i = 0; i < 3; i++)
            gradients[a][i] =
                (cofactors[i][0] * slopes[a][0] + cofactors[i][1] * slopes[a][1] + cofactors[i][2] * slopes[a][2]) / det;
    return det;
}

/* The gradients of all the functions. side is -1 below the crack, 1 above, or 0 to let phi decide. Returns det J. */
static double enriched_gradients(const double *parent, int side, double g[N_FUNCTIONS][3]) {
    double n[8], dn[8][3], y[2] = {0}, dy[2][3] = {{0}};
    const double det = shape_functions(parent, n, dn);
    for (int a = 0; a < 8; a++) {
        y[0] += n[a] * phi[a], y[1] += n[a] * psi[a];
        for (int i = 0; i < 3; i++) dy[0][i] += dn[a][i] * phi[a], dy[1][i] += dn[a][i] * psi[a];
    }
    const double root = sqrt(hypot(y[0], y[1])), theta = copysign(atan2(y[0], y[1]), side ? side : y[0]);
    const double s = sin(theta / 2), c = cos(theta / 2), sine = sin(theta), cosine = cos(theta);
    const double f[4] = {s, c, s * sine, c * sine};
    const double df[4] = {c / 2, -s / 2, c / 2 * sine + s * cosine, c * cosine - s / 2 * sine};
    for (int a = 0; a < 8; a++)
        for (int i = 0; i < 3; i++) {
            const double outward = sine * dy[0][i] + cosine * dy[1][i], around = cosine * dy[0][i] - sine * dy[1][i];
            g[a][i] = dn[a][i];
            for (int k = 0; k < 4; k++)
                g[8 + 4 * a + k][i] = dn[a][i] * root * f[k] + n[a] * (f[k] / 2 * outward + df[k] * around) / root;
        }
    return det;
}

/* Adds a point to the lower blocks of the matrix, for Lame constants of 1.5 and 1. */
static void add_point(matrix k, const double *parent, double weight, int side) {
    double g[N_FUNCTIONS][3];
    weight *= enriched_gradients(parent, side, g);
    for (int a = 0; a < N_FUNCTIONS; a++)
        for (int b = 0; b <= a; b++) {
            const double shear = g[a][0] * g[b][0] + g[a][1] * g[b][1] + g[a][2] * g[b][2];
            for (int i = 0; i < 3; i++)
                for (int j = 0; j < 3; j++)
                    k[3 * a + i][3 * b + j] += weight * (1.5 * g[a][i] * g[b][j] + g[a][j] * g[b][i] + (i == j) * shear);
        }
}

/* Returns the number of points, or -1 after a failure. */
static long stiffness_from_libsbc(double tolerance, matrix k) {
    const double low[] = {-1, -1, -1}, high[] = {1, 1, 1};
    sbc_region *parent = sbc_region_new();
    sbc_level_set *normal = sbc_level_set_new(), *tangential = sbc_level_set_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    const int failed = sbc_region_set_box(parent, 3, low, high) ||
                       sbc_level_set_set_nodal(normal, SBC_HEXAHEDRON, 8, parent_nodes[0], phi) ||
                       sbc_level_set_set_nodal(tangential, SBC_HEXAHEDRON, 8, parent_nodes[0], psi) ||
                       sbc_options_set_degree(options, 6) || sbc_options_set_tolerance(options, tolerance) ||
                       sbc_rule_build_crack(rule, NULL, NULL, parent, normal, tangential, options);
    const long size = failed ? -1 : (long)sbc_rule_size(rule);
    if (failed) fprintf(stderr, "%s\n", sbc_last_error());
    memset(k, 0, sizeof(matrix));
    for (long q = 0; q < size; q++)
        add_point(k, sbc_rule_points(rule) + 3 * q, sbc_rule_weights(rule)[q], q < sbc_rule_offsets(rule)[1] ? -1 : 1);
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_level_set_free(tangential);
    sbc_level_set_free(normal);
    sbc_region_free(parent);
    return size;
}

/* The same, with n points along each axis, up to 32. */
static long stiffness_from_gauss(int n, matrix k) {
    double t[32], w[32];
    if (sbc_gauss_jacobi(n, 0, t, w)) {
        fprintf(stderr, "%s\n", sbc_last_error());
        return -1;
    }
    memset(k, 0, sizeof(matrix));
    for (int q = 0; q < n * n * n; q++) {
        const int a = q % n, b = q / n % n, c = q / (n * n);
        add_point(k, (const double[]){2 * t[a] - 1, 2 * t[b] - 1, 2 * t[c] - 1}, 8 * w[a] * w[b] * w[c], 0);
    }
    return n * n * n;
}

/* Relative, in the Frobenius norm of the lower triangle. */
static double error_of(matrix k, matrix exact) {
    double error = 0, size = 0;
    for (int i = 0; i < N_UNKNOWNS; i++)
        for (int j = 0; j <= i; j++) error += pow(k[i][j] - exact[i][j], 2), size += pow(exact[i][j], 2);
    return sqrt(error / size);
}

int main(void) {
    static matrix k, exact;
    set_level_sets();
    if (stiffness_from_libsbc(1e-12, exact) < 0) return 1;
    printf("rule               error  points\n");
    for (int digits = 2; digits <= 8; digits += 2) {
        const long size = stiffness_from_libsbc(pow(10, -digits), k);
        if (size < 0) return 1;
        printf("tolerance 1e-%d   %.1e  %6ld\n", digits, error_of(k, exact), size);
    }
    for (int n = 8; n <= 32; n *= 2) {
        const long size = stiffness_from_gauss(n, k);
        if (size < 0) return 1;
        printf("Gauss, order %2d  %.1e  %6ld\n", n, error_of(k, exact), size);
    }
    return 0;
}
