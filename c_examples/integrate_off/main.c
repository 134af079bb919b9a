/* Integrates over a closed polyhedron or a planar polygon mesh, and writes the rule for ParaView.
 *
 *     integrate_off -o OUTPUT.vtu [INPUT.off]
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "off.h"
#include "plane.h"
#include "sbc.h"

enum { DEGREE = 4 };

/* A U-shaped prism. No point sees all of its boundary, and its centroid lies outside it. */
static const surface U_PRISM = {
    .n_vertices = 16,
    .xyz = (double[]){0, 0, 0, 3, 0, 0, 3, 3, 0, 2, 3, 0, 2, 1, 0, 1, 1, 0, 1, 3, 0, 0, 3, 0,
                      0, 0, 1, 3, 0, 1, 3, 3, 1, 2, 3, 1, 2, 1, 1, 1, 1, 1, 1, 3, 1, 0, 3, 1},
    .n_faces = 10,
    .face_offsets = (int32_t[]){0, 8, 16, 20, 24, 28, 32, 36, 40, 44, 48},
    .face_vertices = (int32_t[]){7, 6, 5,  4,  3, 2, 1,  0,  8, 9, 10, 11, 12, 13, 14, 15,
                                 0, 1, 9,  8,  1, 2, 10, 9,  2, 3, 11, 10, 3,  4,  12, 11,
                                 4, 5, 13, 12, 5, 6, 14, 13, 6, 7, 15, 14, 7,  0,  8,  15},
};

typedef struct {
    double measure, centroid[3], integral;
} totals;

static void check(sbc_status status) {
    if (status == SBC_OK) return;
    fprintf(stderr, "%s\n", sbc_last_error());
    exit(EXIT_FAILURE);
}

static void *allocated(void *pointer) {
    if (pointer) return pointer;
    fputs("out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

/* x^2 + y^2 + z^2 at a block of points. In two dimensions, user is the plane that they lie in. */
static int32_t squared_radius(int32_t dim, int32_t n_points, const double *points, int32_t n_values,
                              double *values, int32_t cell, void *user) {
    (void)cell;
    for (int32_t p = 0; p < n_points; p++) {
        const double *x = points + p * dim;
        double lifted[3];
        if (dim == 2) {
            plane_lift(user, x, lifted);
            x = lifted;
        }
        values[p * n_values] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    }
    return 0;
}

static totals integrate_polyhedron(const sbc_region *region, const sbc_options *options, sbc_rule *rule) {
    totals result;
    check(sbc_region_geometry(region, &result.measure, result.centroid, NULL));
    check(sbc_integrate(region, options, squared_radius, NULL, 1, &result.integral));
    check(sbc_rule_build(rule, region, options));
    return result;
}

static void set_polygons(sbc_mesh *mesh, const surface *input, const plane *frame) {
    double *st = allocated(calloc((size_t)input->n_vertices, 2 * sizeof *st));
    for (size_t v = 0; v < (size_t)input->n_vertices; v++)
        plane_project(frame, input->xyz + 3 * v, st + 2 * v);
    check(sbc_mesh_set_polygons(mesh, input->n_vertices, st, input->n_faces, input->face_offsets,
                                input->face_vertices, SBC_ZERO_BASED));
    free(st);
}

static totals integrate_mesh(const surface *input, plane *frame, const sbc_options *options, sbc_rule *rule) {
    sbc_mesh *mesh = allocated(sbc_mesh_new());
    set_polygons(mesh, input, frame);

    /* Long sums, or many cells would cost the last printed digits. */
    long double area = 0, moment[2] = {0, 0}, integral = 0;
    for (int32_t cell = 0; cell < input->n_faces; cell++) {
        double cell_area, cell_centroid[2], cell_integral;
        check(sbc_mesh_geometry(mesh, cell, 1, &cell_area, cell_centroid, NULL));
        check(sbc_mesh_integrate(mesh, cell, 1, options, squared_radius, frame, 1, &cell_integral));
        area += cell_area;
        integral += cell_integral;
        for (int i = 0; i < 2; i++) moment[i] += (long double)cell_area * cell_centroid[i];
    }
    check(sbc_rule_build_cells(rule, mesh, 0, input->n_faces, options));
    sbc_mesh_free(mesh);

    totals result = {.measure = (double)area, .integral = (double)integral};
    double centroid[2] = {0, 0};
    for (int i = 0; i < 2 && area > 0; i++) centroid[i] = (double)(moment[i] / area);
    plane_lift(frame, centroid, result.centroid);
    return result;
}

static void report(const char *name, const surface *input, const char *vtu_path) {
    sbc_region *region = allocated(sbc_region_new());
    sbc_options *options = allocated(sbc_options_new());
    sbc_rule *rule = allocated(sbc_rule_new());
    check(sbc_options_set_degree(options, DEGREE));

    /* Closure decides before flatness does, so that a thin plate is not taken for a mesh. */
    const sbc_status status = sbc_region_set_polyhedron(
        region, input->n_vertices, input->xyz, input->n_faces, input->face_offsets, input->face_vertices,
        SBC_ZERO_BASED);
    plane frame;
    const bool planar = status == SBC_ERR_GEOMETRY && plane_fit(input, &frame);
    if (!planar) check(status);
    const totals result =
        planar ? integrate_mesh(input, &frame, options, rule) : integrate_polyhedron(region, options, rule);
    check(sbc_rule_write_vtk(rule, planar ? NULL : region, vtu_path));

    printf("%s: a %s (vertices: %" PRId32 ", faces: %" PRId32 ")\n", name,
           planar ? "planar mesh" : "polyhedron", input->n_vertices, input->n_faces);
    if (planar && frame.gap > 1e-12)
        printf("note      vertices up to %.1e of its size off the plane were projected onto it\n", frame.gap);
    printf("measure   %#.15g (%s)\n", result.measure, planar ? "area" : "volume");
    printf("centroid  %.15g %.15g %.15g\n", result.centroid[0], result.centroid[1], result.centroid[2]);
    printf("integral  %#.15g (of x^2 + y^2 + z^2)\n", result.integral);
    printf("points    %" PRId64 " (degree %d)\n", sbc_rule_size(rule), DEGREE);
    printf("wrote     %s%s\n", vtu_path, planar ? " (in the plane's own coordinates)" : "");

    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(region);
}

static bool is_other_format(const char *path) {
    const char *dot = strrchr(path, '.');
    return !dot || strlen(dot) != 4 || !strchr("oO", dot[1]) || !strchr("fF", dot[2]) || !strchr("fF", dot[3]);
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 4 || strcmp(argv[1], "-o") != 0) {
        fputs("usage: integrate_off -o OUTPUT.vtu [INPUT.off]\n", stderr);
        return EXIT_FAILURE;
    }
    if (argc == 3) {
        report("built-in U-shaped prism", &U_PRISM, argv[2]);
        return EXIT_SUCCESS;
    }
    surface input;
    if (!off_read(argv[3], &input)) {
        if (is_other_format(argv[3]))
            fprintf(stderr, "This example reads only OFF. For other formats, use the Python package: python -m sbc %s\n",
                    argv[3]);
        return EXIT_FAILURE;
    }
    report(argv[3], &input, argv[2]);
    off_free(&input);
    return EXIT_SUCCESS;
}
