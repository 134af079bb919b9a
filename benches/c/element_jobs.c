/* libsbc on standard elements, each set afresh from its corners. Arguments: those of make_grid, and degree. */
#include "elements.h"
#include "job.h"

enum { BATCH = 64 };

static element_grid grid;
static int degree, n_moments;
static double *moments;
static sbc_region *region, *sides[2];
static sbc_mesh *mesh;
static sbc_options *options;
static sbc_rule *rule;

static void setup(void) {
    grid = make_grid();
    degree = int_argument("degree");
    n_moments = (int)sbc_monomial_count(grid.dim, degree);
    moments = allocate(BATCH, n_moments * sizeof *moments);
    region = sbc_region_new();
    sides[0] = sbc_region_new();
    sides[1] = sbc_region_new();
    mesh = sbc_mesh_new();
    options = sbc_options_new();
    rule = sbc_rule_new();
    must(sbc_options_set_degree(options, degree));
}

static void set(int cell) { must(sbc_region_set_element(region, grid.shape, corners_of(&grid, cell))); }

static void take_moments(const sbc_region *of, const double *center) {
    must(sbc_region_moments(of, degree, center, 1, moments));
    if (checking) report_value(digest_of_moments(grid.dim, degree, moments));
}

static double digest(int cell) {
    report_points(sbc_rule_size(rule));
    return digest_of_rule(grid.knives[cell].point, sbc_rule_size(rule), sbc_rule_points(rule), sbc_rule_weights(rule),
                          sbc_rule_normals(rule));
}

static void element_moments(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        set(cell);
        take_moments(region, corners_of(&grid, cell));
    }
}

static void cuts(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        set(cell);
        must(sbc_region_split(region, grid.knives[cell].point, grid.knives[cell].normal, sides[0], sides[1]));
        take_moments(sides[0], grid.knives[cell].point);
        take_moments(sides[1], grid.knives[cell].point);
    }
}

static void clips(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        const plane *walls = grid.walls + cell * grid.n_faces;
        const sbc_region *left = region;
        set(cell);
        for (int k = 0; k < grid.n_faces; left = sides[k++ % 2])
            must(sbc_region_split(left, walls[k].point, walls[k].normal, sides[k % 2], NULL));
        take_moments(left, grid.knives[cell].point);
    }
}

static void level_set_rules(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        double sum = 0;
        set(cell);
        const double *levels = grid.levels + cell * grid.n_corners;
        must(sbc_region_split_level_set(region, grid.n_corners, levels, sides[0], sides[1]));
        for (int side = 0; side < 2; side++) {
            must(sbc_rule_build(rule, sides[side], options));
            if (checking) sum += (1 + side) * digest(cell);
        }
        if (checking) report_value(sum);
    }
}

static void boundary_rules(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        set(cell);
        must(sbc_rule_build_boundary(rule, region, options));
        if (checking) report_value(digest(cell));
    }
}

static double *centers;
static int32_t *face_sizes, *face_vertices, *cell_sizes, *cell_faces;

static void setup_mesh(void) {
    setup();
    const int n_faces = grid.n_cells * grid.n_faces, per_cell = grid.n_faces * grid.face_size;
    centers = allocate(grid.n_cells, 3 * sizeof *centers);
    face_sizes = allocate(n_faces, sizeof *face_sizes);
    face_vertices = allocate(grid.n_cells, per_cell * sizeof *face_vertices);
    cell_sizes = allocate(grid.n_cells, sizeof *cell_sizes);
    cell_faces = allocate(n_faces, sizeof *cell_faces);
    for (int k = 0; k < 3 * grid.n_cells; k++) centers[k] = grid.knives[k / 3].point[k % 3];
    for (int k = 0; k < grid.n_cells * per_cell; k++)
        face_vertices[k] = grid.numbers[k / per_cell * grid.n_corners + grid.faces[k % per_cell]];
    for (int face = 0; face < n_faces; face++) face_sizes[face] = grid.face_size, cell_faces[face] = face;
    for (int cell = 0; cell < grid.n_cells; cell++) cell_sizes[cell] = grid.n_faces;
}

static void mesh_moments(void) {
    for (int first = 0; first < grid.n_cells; first += BATCH) {
        const int count = grid.n_cells - first < BATCH ? grid.n_cells - first : BATCH;
        must(sbc_mesh_moments(mesh, first, count, degree, centers + 3 * first, NULL, moments));
        for (int k = 0; checking && k < count; k++) report_value(digest_of_moments(3, degree, moments + k * n_moments));
    }
}

static void mesh_of_elements(void) {
    must(sbc_mesh_set_elements(mesh, 3, grid.n_vertices, grid.x, grid.n_cells, 1, &grid.shape, NULL, grid.numbers,
                               SBC_ZERO_BASED));
    mesh_moments();
}

static void mesh_of_polyhedra(void) {
    must(sbc_mesh_set_polyhedra(mesh, grid.n_vertices, grid.x, grid.n_cells * grid.n_faces, face_sizes, face_vertices,
                                grid.n_cells, cell_sizes, cell_faces, SBC_ZERO_BASED | SBC_COUNTS));
    mesh_moments();
}

const job element_jobs[] = {
    {"element_moments", setup, element_moments},
    {"element_cuts", setup, cuts},
    {"element_clips", setup, clips},
    {"element_level_sets", setup, level_set_rules},
    {"element_boundaries", setup, boundary_rules},
    {"mesh_of_elements", setup_mesh, mesh_of_elements},
    {"mesh_of_polyhedra", setup_mesh, mesh_of_polyhedra},
    {NULL, NULL, NULL},
};
