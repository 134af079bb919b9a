/* In each format, a pyramid of volume 4 with a tetrahedron of volume 2 on one face; then shells and rings. */
#include "harness.h"

#include "recipes_1.c"
#include "recipes_2.c"
#include "recipes_7.c"
#include "recipes_8.c"

static const double xyz[] = {0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 3, 3, 1, 3};

static void expect_measures(const sbc_mesh *mesh, int32_t first) {
    double measures[2];
    EXPECT_OK(sbc_mesh_geometry(mesh, first, 2, measures, NULL, NULL));
    EXPECT_CLOSE(measures[0], 4.0);
    EXPECT_CLOSE(measures[1], 2.0);
}

static void vtk_cells(void) {
    const int64_t pyramid[] = {0, 1, 2, 3, 4}, tetrahedron[] = {1, 2, 4, 5};
    const int64_t wedges[2][6] = {{0, 1, 4, 3, 2, 4}, {0, 4, 1, 3, 4, 2}};
    const int64_t stream[] = {5, 4, 0, 3, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4};
    sbc_region *cell = sbc_region_new();
    EXPECT_OK(set_vtk_cell(cell, 14, 5, pyramid, xyz));
    EXPECT_CLOSE(measure_of(cell), 4.0);
    EXPECT_OK(set_vtk_cell(cell, 10, 4, tetrahedron, xyz));
    EXPECT_CLOSE(measure_of(cell), 2.0);
    EXPECT_OK(set_vtk_cell(cell, 9, 4, pyramid, xyz));
    EXPECT_CLOSE(measure_of(cell), 4.0);
    for (int hand = 0; hand < 2; hand++) {
        EXPECT_OK(set_vtk_cell(cell, 13, 6, wedges[hand], xyz));
        EXPECT_CLOSE(measure_of(cell), 4.0);
    }
    EXPECT(set_vtk_cell(cell, 42, 5, pyramid, xyz) == SBC_ERR_ARGUMENT);
    EXPECT_OK(set_vtk_polyhedron(cell, 6, xyz, sizeof stream / sizeof *stream, stream));
    EXPECT_CLOSE(measure_of(cell), 4.0);
    sbc_region_free(cell);
}

/* VTK gives each cell its own copy of a shared face. */
static void vtk_offsets(sbc_mesh *mesh) {
    const int32_t n_points = 6, n_faces = 9, n_cells = 2;
    const int32_t face_offsets[] = {0, 4, 7, 10, 13, 16, 19, 22, 25, 28};
    const int32_t face_points[] = {0, 3, 2, 1, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 4, 2, 1, 2, 5, 2, 4, 5, 4, 1, 5};
    const int32_t cell_offsets[] = {0, 5, 9}, cell_faces[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    sbc_status status;
#include "recipes_3.c"
    EXPECT_OK(status);
    expect_measures(mesh, 0);
}

/* The cells are the zone's elements 1 and 2, so the faces start at 3. */
static void cgns(sbc_mesh *mesh) {
    const int32_t n_nodes = 6, n_faces = 8, n_cells = 2, first_face = 3;
    const int32_t ngon_offsets[] = {0, 4, 7, 10, 13, 16, 19, 22, 25}, nface_offsets[] = {0, 5, 9};
    const int32_t ngon[] = {1, 4, 3, 2, 1, 2, 5, 2, 3, 5, 3, 4, 5, 4, 1, 5, 2, 3, 6, 3, 5, 6, 5, 2, 6};
    int32_t nface[] = {3, 4, 5, 6, 7, -5, 8, 9, 10};
    sbc_status status;
#include "recipes_4.c"
    EXPECT_OK(status);
    expect_measures(mesh, 1);
    EXPECT_OK(sbc_mesh_set_polyhedra(mesh, n_nodes, xyz, n_faces, ngon_offsets, ngon, n_cells, nface_offsets, nface,
                                     SBC_ONE_BASED | SBC_AS_GIVEN));
    expect_measures(mesh, 1);
}

static void exodus(sbc_mesh *mesh) {
    const int32_t n_nodes = 6, n_faces = 8, n_elements = 2;
    const int32_t nodes_per_face[] = {4, 3, 3, 3, 3, 3, 3, 3}, faces_per_element[] = {5, 4};
    const int32_t face_nodes[] = {1, 4, 3, 2, 1, 2, 5, 2, 3, 5, 3, 4, 5, 4, 1, 5, 2, 3, 6, 3, 5, 6, 5, 2, 6};
    const int32_t element_faces[] = {1, 2, 3, 4, 5, 3, 6, 7, 8};
    sbc_status status;
#include "recipes_5.c"
    EXPECT_OK(status);
    expect_measures(mesh, 1);
}

static void exodus_polygons(sbc_mesh *mesh) {
    const double xy[] = {0, 0, 2, 0, 2, 2, 0, 2, 4, 1};
    const int32_t n_nodes = 5, n_elements = 2, nodes_per_element[] = {4, 3}, element_nodes[] = {1, 2, 3, 4, 2, 5, 3};
    sbc_status status;
#include "recipes_6.c"
    EXPECT_OK(status);
    expect_measures(mesh, 1);
}

static void openfoam(sbc_mesh *mesh) {
    const int32_t face_offsets[] = {0, 3, 7, 10, 13, 16, 19, 22, 25};
    const int32_t face_points[] = {1, 2, 4, 0, 3, 2, 1, 0, 1, 4, 2, 3, 4, 3, 0, 4, 1, 2, 5, 2, 4, 5, 4, 1, 5};
    const int32_t owner[] = {0, 0, 0, 0, 0, 1, 1, 1}, neighbour[] = {1};
    sbc_rule *rule = sbc_rule_new();
    EXPECT_OK(set_foam_mesh(mesh, 6, xyz, 8, face_offsets, face_points, 2, owner, 1, neighbour));
    expect_measures(mesh, 0);
    EXPECT_OK(sbc_rule_build_faces(rule, mesh, 0, 1, NULL));
    EXPECT_CLOSE(sbc_rule_normals(rule)[0], 3 / sqrt(10));
    sbc_rule_free(rule);
}

/* Labels with gaps, and a node past the corners of each element. The second brick is collapsed to a wedge. */
static void blocks(sbc_mesh *mesh) {
    const int32_t labels[] = {40, 7, 12, 3, 25, 26, 27, 28, 90, 91};
    const double nodes[] = {0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 1, 2, 0, 1, 2, 2, 1, 0, 2, 1, 4, 1, 0, 4, 1, 1};
    const int32_t bricks[] = {40, 7, 12, 3, 25, 26, 27, 28, 90, 7, 90, 12, 12, 26, 91, 27, 27, 40};
    const int32_t quadrilaterals[] = {40, 7, 12, 3, 7, 90, 12, 12};
    EXPECT_OK(set_block(mesh, 10, labels, nodes, SBC_HEXAHEDRON, 2, 9, bricks));
    expect_measures(mesh, 1);
    EXPECT_OK(set_block(mesh, 10, labels, nodes, SBC_QUADRILATERAL, 2, 4, quadrilaterals));
    expect_measures(mesh, 1);
}

static double shell_moment, ring_moment;

static void add_point(const double *x, double weight) { shell_moment += weight * x[2] * x[2]; }

static void add_ring(const double *rz, double weight) { ring_moment += weight * rz[0] * rz[0]; }

/* A rectangle of 2 by 5 that rises by 3 in 5, so z = 0.6 t + 0.8 height. */
static void shell(sbc_region *element, const sbc_options *options, sbc_rule *rule) {
    const int32_t n_corners = 4;
    const double corners[] = {0, 0, 0, 2, 0, 0, 2, 4, 3, 0, 4, 3}, thickness = 0.5;
    sbc_status status;
#include "recipes_9.c"
    EXPECT_OK(status);
    EXPECT_CLOSE(shell_moment, 10 * thickness * (3 + 0.64 * thickness * thickness / 12));
}

/* The polar moment of a cone of radius 2 and height 3. */
static void axisymmetry(sbc_region *section, sbc_options *options, sbc_rule *rule) {
    const int32_t degree = 2;
    const double outline[] = {0, 0, 2, 0, 0, 3}, pi = 4 * atan(1);
    sbc_status status;
    EXPECT_OK(sbc_region_set_polygon(section, 3, outline, 0, NULL, 0));
#include "recipes_10.c"
    EXPECT_OK(status);
    EXPECT_CLOSE(ring_moment, pi * 16 * 3 / 10);
}

int main(void) {
    sbc_region *region = sbc_region_new();
    sbc_options *options = sbc_options_new();
    sbc_rule *rule = sbc_rule_new();
    sbc_mesh *mesh = sbc_mesh_new();
    vtk_cells();
    vtk_offsets(mesh);
    cgns(mesh);
    exodus(mesh);
    exodus_polygons(mesh);
    openfoam(mesh);
    blocks(mesh);
    shell(region, options, rule);
    axisymmetry(region, options, rule);
    sbc_rule_free(rule);
    sbc_options_free(options);
    sbc_region_free(region);
    sbc_mesh_free(mesh);
    return 0;
}
