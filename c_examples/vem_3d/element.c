/* The projections and matrices of element.h. Frames, moments, signs, monomials and rules all come from libsbc. */
#include "element.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_MONOMIALS = 10 };

/* The monomials of (x - center) / scale to degree 2, on a face or a cell, with their integrals to degree 3. */
typedef struct {
    int dim, count;
    int32_t exponents[3 * MOST_MONOMIALS];
    double center[3], scale, moments[20];
} basis;

/* A row for each monomial, and a column for each unknown. */
typedef double table[MOST_MONOMIALS][MOST_DOFS];

void must(sbc_status status) {
    if (status == SBC_OK) return;
    fprintf(stderr, "%s\n", sbc_last_error());
    exit(1);
}

int32_t midpoint(const grid *g, int32_t a, int32_t b, double *x) {
    for (int axis = 0; axis < 3; axis++) x[axis] = 0.5 * (g->xyz[a][axis] + g->xyz[b][axis]);
    return (a + b) / 2;
}

static basis new_basis(int dim) {
    basis b = {.dim = dim, .count = (int)sbc_monomial_count(dim, 2)};
    must(sbc_monomial_exponents(dim, 2, b.exponents));
    return b;
}

/* Monomial m at x, or its derivative along an axis unless that is -1. */
static double monomial(const basis *b, int m, const double *x, int along) {
    double value = 1;
    for (int axis = 0; axis < b->dim; axis++) {
        int exponent = b->exponents[m * b->dim + axis];
        if (axis == along) value *= exponent-- / b->scale;
        while (exponent-- > 0) value *= (x[axis] - b->center[axis]) / b->scale;
    }
    return value;
}

static double slope(const basis *b, int m, const double *x, const double *direction) {
    double sum = 0;
    for (int axis = 0; axis < b->dim; axis++) sum += direction[axis] * monomial(b, m, x, axis);
    return sum;
}

/* The integral of the product of two monomials, or of their derivatives along an axis unless that is -1. */
static double product(const basis *b, int m, int n, int along) {
    int32_t exponents[3];
    double factor = 1;
    for (int axis = 0; axis < b->dim; axis++) {
        const int32_t first = b->exponents[m * b->dim + axis], second = b->exponents[n * b->dim + axis];
        exponents[axis] = first + second - 2 * (axis == along);
        if (axis == along) factor = first * second / (b->scale * b->scale);
    }
    return factor == 0 ? 0 : factor * b->moments[sbc_monomial_index(b->dim, exponents)];
}

static double energy(const basis *b, int m, int n) {
    double sum = 0;
    for (int axis = 0; axis < b->dim; axis++) sum += product(b, m, n, axis);
    return sum;
}

/* Given the boundary integrals of v times each monomial's normal derivative, leaves the coefficients of the
 * polynomial that is nearest to v in energy and has its mean, which is the unknown `mean`. */
static void project(const basis *b, int mean, table rows) {
    double gram[MOST_MONOMIALS][MOST_MONOMIALS];
    for (int m = 0; m < b->count; m++) {
        for (int n = 0; n < b->count; n++) gram[m][n] = m ? energy(b, m, n) : b->moments[n];
        for (int axis = 0; axis < b->dim; axis++)
            if (b->exponents[m * b->dim + axis] == 2) rows[m][mean] -= 2 * b->moments[0] / (b->scale * b->scale);
    }
    rows[0][mean] = b->moments[0];
    for (int pivot = 0; pivot < b->count; pivot++)
        for (int m = 0; m < b->count; m++) {
            const double factor = m == pivot ? 0 : gram[m][pivot] / gram[pivot][pivot];
            for (int n = 0; n < b->count; n++) gram[m][n] -= factor * gram[pivot][n];
            for (int i = 0; i < MOST_DOFS; i++) rows[m][i] -= factor * rows[pivot][i];
        }
    for (int m = 0; m < b->count; m++)
        for (int i = 0; i < MOST_DOFS; i++) rows[m][i] /= gram[m][m];
}

/* An unknown's place in the element, which gains it if it is new. */
static int local(element *e, int32_t dof) {
    int i = 0;
    while (i < e->n_dofs && e->dofs[i] != dof) i++;
    if (i == e->n_dofs) e->dofs[e->n_dofs++] = dof;
    return i;
}

/* Adds a face's boundary integrals to `fluxes`, and writes each of the cell's monomials at the face's unknowns. */
static void add_face(const geometry *on, int32_t face, int32_t sign, const basis *cell, element *e, table fluxes,
                     table at_dofs) {
    const grid *g = on->g;
    const int32_t *loop = g->face_vertices + g->face_offsets[face];
    const int size = g->face_offsets[face + 1] - g->face_offsets[face], mean = local(e, g->n_nodes + face);
    double corners[MOST_CORNERS][3], frame[4][3], planar[MOST_CORNERS][2] = {{0}};
    basis own = new_basis(2);
    for (int k = 0; k < 3 * size; k++) corners[k / 3][k % 3] = g->xyz[loop[k / 3]][k % 3];
    must(sbc_region_set_face(on->face, size, *corners, *frame));
    must(sbc_region_geometry(on->face, NULL, NULL, &own.scale));
    must(sbc_region_moments(on->face, 3, NULL, own.scale, own.moments));
    for (int k = 0; k < size; k++)
        for (int axis = 0; axis < 6; axis++)
            planar[k][axis / 3] += (corners[k][axis % 3] - frame[0][axis % 3]) * frame[1 + axis / 3][axis % 3];

    /* The loop runs anticlockwise in its frame, and Simpson's rule is exact on each edge. */
    table projection = {{0}};
    for (int k = 0; k < size; k++) {
        const int next = (k + 1) % size;
        const double *from = planar[k], *to = planar[next], outward[] = {to[1] - from[1], from[0] - to[0]};
        const double halfway[] = {0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1])};
        double middle[3];
        const int start = local(e, loop[k]), end = local(e, loop[next]);
        const int between = local(e, midpoint(g, loop[k], loop[next], middle));
        for (int m = 0; m < own.count; m++) {
            projection[m][start] += slope(&own, m, from, outward) / 6;
            projection[m][between] += slope(&own, m, halfway, outward) * 4 / 6;
            projection[m][end] += slope(&own, m, to, outward) / 6;
        }
        for (int m = 0; m < cell->count; m++) {
            at_dofs[m][start] = monomial(cell, m, corners[k], -1);
            at_dofs[m][between] = monomial(cell, m, middle, -1);
        }
    }
    project(&own, mean, projection);

    const int64_t *offsets = sbc_rule_offsets(on->face_rules);
    const double *x = sbc_rule_points(on->face_rules), *w = sbc_rule_weights(on->face_rules);
    for (int m = 0; m < cell->count; m++) {
        for (int64_t q = offsets[face]; q < offsets[face + 1]; q++)
            at_dofs[m][mean] += w[q] * monomial(cell, m, x + 3 * q, -1) / own.moments[0];
        /* The normal derivative is linear, so it is a sum of the face's first three monomials. */
        double linear[3] = {slope(cell, m, frame[0], frame[3])};
        for (int k = 1; k < 3; k++) {
            double tip[3];
            for (int axis = 0; axis < 3; axis++) tip[axis] = frame[0][axis] + own.scale * frame[k][axis];
            linear[k] = slope(cell, m, tip, frame[3]) - linear[0];
        }
        for (int n = 0; n < own.count; n++) {
            double integral = 0;
            for (int k = 0; k < 3; k++) integral += linear[k] * product(&own, k, n, -1);
            for (int i = 0; i < e->n_dofs; i++) fluxes[m][i] += sign * integral * projection[n][i];
        }
    }
}

/* The energy of the projections, and a multiple of the squares of what they leave at the unknowns. */
static void fill_stiffness(const basis *b, table projection, table at_dofs, element *e) {
    for (int m = 0; m < b->count; m++)
        for (int n = 0; n < b->count; n++) {
            const double own = energy(b, m, n);
            for (int i = 0; i < e->n_dofs; i++)
                for (int j = 0; j < e->n_dofs; j++) e->stiffness[i][j] += projection[m][i] * own * projection[n][j];
        }
    for (int dof = 0; dof < e->n_dofs; dof++) {
        double left[MOST_DOFS] = {0};
        left[dof] = 1;
        for (int m = 0; m < b->count; m++)
            for (int i = 0; i < e->n_dofs; i++) left[i] -= at_dofs[m][dof] * projection[m][i];
        for (int i = 0; i < e->n_dofs; i++)
            for (int j = 0; j < e->n_dofs; j++) e->stiffness[i][j] += 0.5 * b->scale * left[i] * left[j];
    }
}

void build_element(const geometry *on, int32_t cell, function source, element *e) {
    const grid *g = on->g;
    basis b = new_basis(3);
    int32_t signs[CELL_FACES];
    must(sbc_mesh_geometry(on->mesh, cell, 1, NULL, b.center, &b.scale));
    must(sbc_mesh_moments(on->mesh, cell, 1, 3, b.center, &b.scale, b.moments));
    must(sbc_mesh_signs(on->mesh, cell, 1, signs));

    table projection = {{0}}, at_dofs = {{0}};
    const int mean = local(e, g->n_nodes + g->n_faces + cell);
    for (int m = 0; m < b.count; m++) at_dofs[m][mean] = b.moments[m] / b.moments[0];
    for (int k = 0; k < CELL_FACES; k++)
        add_face(on, g->cell_faces[g->cell_offsets[cell] + k], signs[k], &b, e, projection, at_dofs);
    project(&b, mean, projection);
    fill_stiffness(&b, projection, at_dofs, e);

    const int64_t *offsets = sbc_rule_offsets(on->cell_rules);
    const double *x = sbc_rule_points(on->cell_rules), *w = sbc_rule_weights(on->cell_rules);
    for (int64_t q = offsets[cell]; q < offsets[cell + 1]; q++)
        for (int m = 0; m < b.count; m++) {
            const double term = w[q] * source(x + 3 * q) * monomial(&b, m, x + 3 * q, -1);
            for (int i = 0; i < e->n_dofs; i++) e->load[i] += term * projection[m][i];
        }
}
