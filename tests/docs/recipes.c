/* In each format, a pyramid of volume 4 with a tetrahedron of volume 2 on one face. */
#include "harness.h"

#include "recipes_1.c"
#include "recipes_2.c"
#include "recipes_7.c"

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

int main(void) {
    sbc_mesh *mesh = sbc_mesh_new();
    vtk_cells();
    vtk_offsets(mesh);
    cgns(mesh);
    exodus(mesh);
    exodus_polygons(mesh);
    openfoam(mesh);
    sbc_mesh_free(mesh);
    return 0;
}
