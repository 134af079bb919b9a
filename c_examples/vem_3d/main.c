/* A virtual element method of order 2 for -div grad u = f in 3D, with u given on the boundary.
 * On nonconvex cells it passes the quadratic patch test, and converges on a smooth solution. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "element.h"

static double quadratic(const double *x) {
    return 1 + x[0] - 2 * x[1] + 3 * x[2] + x[0] * (x[0] - x[1]) + x[1] * (2 * x[1] + x[2]) + x[2] * (3 * x[0] - x[2]);
}
static double quadratic_source(const double *x) { return (void)x, -4; }

static double wave(const double *x) { return sin(x[0] + 2 * x[1]) * cos(x[2]); }
static double wave_source(const double *x) { return 6 * wave(x); }

static double mean(const sbc_rule *rule, int32_t part, function u) {
    double integral = 0, measure = 0;
    for (int64_t q = sbc_rule_offsets(rule)[part]; q < sbc_rule_offsets(rule)[part + 1]; q++) {
        integral += sbc_rule_weights(rule)[q] * u(sbc_rule_points(rule) + 3 * q);
        measure += sbc_rule_weights(rule)[q];
    }
    return integral / measure;
}

/* Writes the unknowns of u, and marks those of the faces that have only one cell. */
static void interpolate(const geometry *on, function u, double *values, char *is_fixed) {
    const grid *g = on->g;
    int *n_cells = allocate(g->n_faces, sizeof *n_cells);
    for (int32_t k = 0; k < g->cell_offsets[g->n_cells]; k++) n_cells[g->cell_faces[k]]++;
    for (int32_t face = 0; face < g->n_faces; face++) {
        const int32_t start = g->face_offsets[face], end = g->face_offsets[face + 1];
        for (int32_t k = start; k < end; k++) {
            double x[3];
            const int32_t corner = g->face_vertices[k];
            const int32_t middle = midpoint(g, corner, g->face_vertices[k + 1 < end ? k + 1 : start], x);
            values[corner] = u(g->xyz[corner]);
            values[middle] = u(x);
            if (n_cells[face] == 1) is_fixed[corner] = is_fixed[middle] = is_fixed[g->n_nodes + face] = 1;
        }
        values[g->n_nodes + face] = mean(on->face_rules, face, u);
    }
    for (int32_t cell = 0; cell < g->n_cells; cell++)
        values[g->n_nodes + g->n_faces + cell] = mean(on->cell_rules, cell, u);
    free(n_cells);
}

typedef struct {
    int n_dofs, n_elements;
    element *elements;
    char *is_fixed;
} equations;

/* result = stiffness v - load_factor load, at the unknowns that are free. Returns its dot product with v. */
static double apply(const equations *system, const double *v, double load_factor, double *result) {
    double product = 0;
    for (int dof = 0; dof < system->n_dofs; dof++) result[dof] = 0;
    for (const element *e = system->elements; e < system->elements + system->n_elements; e++)
        for (int i = 0; i < e->n_dofs; i++) {
            if (system->is_fixed[e->dofs[i]]) continue;
            double sum = -load_factor * e->load[i];
            for (int j = 0; j < e->n_dofs; j++) sum += e->stiffness[i][j] * v[e->dofs[j]];
            result[e->dofs[i]] += sum;
            product += sum * v[e->dofs[i]];
        }
    return product;
}

/* Conjugate gradients, from a u that holds the boundary values. */
static void solve(const equations *system, double *u) {
    const int n = system->n_dofs;
    double *residual = allocate(3 * n, sizeof *residual), *direction = residual + n, *image = direction + n;
    double first = 0, previous = 1;
    apply(system, u, 1, residual);
    for (int step = 0; step < n; step++) {
        double square = 0;
        for (int dof = 0; dof < n; dof++) square += residual[dof] * residual[dof];
        if (step == 0) first = square;
        if (square <= 1e-30 * first) break;
        for (int dof = 0; dof < n; dof++) direction[dof] = square / previous * direction[dof] - residual[dof];
        const double length = square / apply(system, direction, 0, image);
        for (int dof = 0; dof < n; dof++) u[dof] += length * direction[dof], residual[dof] += length * image[dof];
        previous = square;
    }
    free(residual);
}

/* The greatest error of an unknown, with n cells along each side. */
static double error_of(int n, function exact, function source) {
    grid g = make_grid(n);
    geometry on = {&g, sbc_mesh_new(), sbc_rule_new(), sbc_rule_new(), sbc_region_new()};
    sbc_options *options = sbc_options_new();
    must(sbc_mesh_set_polyhedra(on.mesh, g.n_nodes, *g.xyz, g.n_faces, g.face_offsets, g.face_vertices, g.n_cells,
                                g.cell_offsets, g.cell_faces, SBC_ZERO_BASED));
    must(sbc_options_set_degree(options, 4));
    must(sbc_options_set_scheme(options, SBC_SCHEME_FEWEST));
    must(sbc_rule_build_faces(on.face_rules, on.mesh, 0, g.n_faces, options));
    must(sbc_rule_build_cells(on.cell_rules, on.mesh, 0, g.n_cells, options));

    const int n_dofs = g.n_nodes + g.n_faces + g.n_cells;
    equations system = {n_dofs, g.n_cells, allocate(g.n_cells, sizeof(element)), allocate(n_dofs, 1)};
    double *u = allocate(2 * n_dofs, sizeof *u), *right = u + n_dofs, error = 0;
    for (int32_t cell = 0; cell < g.n_cells; cell++) build_element(&on, cell, source, &system.elements[cell]);
    interpolate(&on, exact, right, system.is_fixed);
    for (int dof = 0; dof < n_dofs; dof++) u[dof] = system.is_fixed[dof] ? right[dof] : 0;
    solve(&system, u);
    for (int dof = 0; dof < n_dofs && !isnan(error); dof++)
        if (!(fabs(u[dof] - right[dof]) <= error)) error = fabs(u[dof] - right[dof]);

    free(u);
    free(system.is_fixed);
    free(system.elements);
    sbc_options_free(options);
    sbc_region_free(on.face);
    sbc_rule_free(on.cell_rules);
    sbc_rule_free(on.face_rules);
    sbc_mesh_free(on.mesh);
    free_grid(&g);
    return error;
}

int main(void) {
    const double patch = error_of(4, quadratic, quadratic_source);
    const double coarse = error_of(4, wave, wave_source), fine = error_of(8, wave, wave_source);
    printf("patch test  %.1e, the error of a quadratic on 64 cells\n", patch);
    printf("wave        %.1e on 64 cells and %.1e on 512, which is order %.1f\n", coarse, fine, log2(coarse / fine));
    return !(patch < 1e-10 && log2(coarse / fine) > 2.5);
}
