/* A region of every kind, and options for every scheme, stretched and moved by a placement. */
#ifndef SPECIMENS_H
#define SPECIMENS_H

#include "shapes.h"
#include "verdict.h"

typedef struct {
    double first_scale, other_scale, shift;
} Placement;

static const Placement IN_PLACE = {1, 1, 0};

typedef struct {
    double x[32];
} Points;

static inline double scale_of(Placement placement, int axis) {
    return axis == 0 ? placement.first_scale : placement.other_scale;
}

static inline Points place(Placement placement, int dim, const double *x, int length) {
    Points placed = {{0}};
    for (int k = 0; k < length; k++) placed.x[k] = placement.shift + scale_of(placement, k % dim) * x[k];
    return placed;
}

/* Each function below stops at the first call that fails, and returns whether none did. */

typedef enum {
    U_POLYGON, FRAME_POLYGON, DART_POLYHEDRON, WARPED_HEXAHEDRON, TRIANGLE, INTERVAL, BOX, POLYTOPE, HALFSPACES,
    RATIONAL_ARC, MAPPED_ARC, BEZIER_TRIANGLE, TRIMMED_PATCH, N_REGION_KINDS
} RegionKind;

static inline int set_halfspaces(sbc_region *region, Placement at) {
    double normals[12], bounds[4];
    for (int row = 0; row < 4; row++) {
        bounds[row] = TETRAHEDRON_BOUNDS[row] * at.first_scale;
        for (int axis = 0; axis < 3; axis++) {
            normals[3 * row + axis] = TETRAHEDRON_NORMALS[3 * row + axis] * (at.first_scale / scale_of(at, axis));
            bounds[row] += normals[3 * row + axis] * at.shift;
        }
    }
    return SUCCEEDS(sbc_region_set_halfspaces(region, 3, 4, normals, bounds));
}

static inline int set_quarter_disk(sbc_region *region, Placement at, int is_mapped) {
    static double ellipse[4];
    const Points radii = place(at, 2, RADII_XY, 6), arc = place(at, 2, ARC_XY, 6);
    ellipse[0] = ellipse[1] = at.shift, ellipse[2] = at.first_scale, ellipse[3] = at.other_scale;
    return SUCCEEDS(sbc_region_begin(region, 2)) && SUCCEEDS(sbc_region_add_facet(region, 2, radii.x, 0)) &&
           SUCCEEDS(sbc_region_add_facet(region, 2, radii.x + 2, 0)) &&
           (is_mapped ? SUCCEEDS(sbc_region_add_mapped(region, elliptic_arc, ellipse, NULL, 0))
                      : SUCCEEDS(sbc_region_add_nurbs(region, ARC_DEGREE, ARC_SIZE, ARC_KNOTS, arc.x, ARC_WEIGHTS,
                                                      NULL, 0))) &&
           SUCCEEDS(sbc_region_end(region, 0));
}

/* The handle for a patch's trim, or NULL when memory is out. */
static inline sbc_region *domain(void) {
    static sbc_region *kept;
    return kept ? kept : (kept = sbc_region_new());
}

/* The slanted face is a Bezier triangle, or half of a bilinear patch. */
static inline int set_tetrahedron(sbc_region *region, Placement at, int is_trimmed) {
    const int32_t degrees[] = {1, 1}, sizes[] = {2, 2};
    const double slant[] = {0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1, -1};
    const Points walls = place(at, 3, WALLS_XYZ, 27), bulge = place(at, 3, BULGE_XYZ, 30);
    const Points patch = place(at, 3, slant, 12);
    int is_set = SUCCEEDS(sbc_region_begin(region, 3));
    for (int wall = 0; wall < 3; wall++)
        is_set = is_set && SUCCEEDS(sbc_region_add_facet(region, 3, walls.x + 9 * wall, 0));
    if (is_trimmed) {
        is_set = is_set && SUCCEEDS(sbc_region_set_element(domain(), SBC_TRIANGLE, RADII_XY)) &&
                 SUCCEEDS(sbc_region_add_nurbs(region, degrees, sizes, NULL, patch.x, NULL, domain(), 0));
    } else {
        is_set = is_set && SUCCEEDS(sbc_region_add_bezier_triangle(region, 3, bulge.x, NULL, 0));
    }
    return is_set && SUCCEEDS(sbc_region_end(region, 0));
}

static inline int set_specimen(sbc_region *region, RegionKind kind, Placement at) {
    const double corners[] = {0, 0, 0, 1, 1, 1};
    Points p;
    switch (kind) {
    case U_POLYGON:
        p = place(at, 2, U_XY, 16);
        return SUCCEEDS(sbc_region_set_polygon(region, 8, p.x, 0, NULL, 0));
    case FRAME_POLYGON:
        p = place(at, 2, FRAME_XY, 14);
        return SUCCEEDS(sbc_region_set_polygon(region, 7, p.x, 2, FRAME_OFFSETS, 0));
    case DART_POLYHEDRON:
        p = place(at, 3, DART_XYZ, 24);
        return SUCCEEDS(sbc_region_set_polyhedron(region, 8, p.x, 6, DART_OFFSETS, DART_VERTICES, SBC_ZERO_BASED));
    case WARPED_HEXAHEDRON:
        p = place(at, 3, HEXAHEDRON_XYZ, 24);
        return SUCCEEDS(sbc_region_set_element(region, SBC_HEXAHEDRON, p.x));
    case TRIANGLE:
        p = place(at, 2, RADII_XY, 6);
        return SUCCEEDS(sbc_region_set_element(region, SBC_TRIANGLE, p.x));
    case INTERVAL:
    case BOX:
        p = place(at, 3, corners, 6);
        return SUCCEEDS(sbc_region_set_box(region, kind == BOX ? 3 : 1, p.x, p.x + 3));
    case POLYTOPE:
        p = place(at, 4, SIMPLEX_4D, 20);
        return SUCCEEDS(sbc_region_set_polytope(region, 4, 5, p.x, 5, SIMPLEX_OFFSETS, SIMPLEX_VERTICES,
                                                SBC_ZERO_BASED));
    case HALFSPACES: return set_halfspaces(region, at);
    case RATIONAL_ARC:
    case MAPPED_ARC: return set_quarter_disk(region, at, kind == MAPPED_ARC);
    default: return set_tetrahedron(region, at, kind == TRIMMED_PATCH);
    }
}

typedef enum {
    DEFAULT, POSITIVE, COMPRESSED, FEWEST, GIVEN_CENTER, GIVEN_ORDERS,
    POINT_SOURCE, LINE_SOURCE, PLANE_SOURCE, COMPRESSED_SOURCE, CRACK_TIP, PAPERS_TRANSFER, N_OPTION_KINDS
} OptionKind;

/* The center or the source goes where `at` puts a point inside each specimen. */
static inline int set_options(sbc_options *options, OptionKind kind, int32_t dim, Placement at) {
    const double inside[] = {.15, .1, .2, .1}, directions[] = {1, 2, 3, 1, 0, 1, 1, 2};
    const int32_t order = 3;
    const Points point = place(at, dim, inside, dim);
    const int32_t scheme = kind == POSITIVE ? SBC_SCHEME_POSITIVE
                           : kind == FEWEST ? SBC_SCHEME_FEWEST
                           : kind == COMPRESSED || kind == COMPRESSED_SOURCE ? SBC_SCHEME_COMPRESSED
                                                                             : SBC_SCHEME_DEFAULT;
    const int32_t wanted = kind == LINE_SOURCE ? 1 : kind == PLANE_SOURCE ? 2 : kind == CRACK_TIP ? dim - 2 : 0;
    const int32_t set_dim = wanted < 0 || wanted >= dim ? dim - 1 : wanted;
    const double beta = dim - set_dim - (kind == CRACK_TIP ? 1 : 0.25);
    return SUCCEEDS(sbc_options_reset(options)) && SUCCEEDS(sbc_options_set_scheme(options, scheme)) &&
           SUCCEEDS(sbc_options_set_tolerance(options, 1e-3)) &&
           SUCCEEDS(sbc_options_set_max_points(options, 200000)) &&
           SUCCEEDS(sbc_options_set_center(options, dim, kind == GIVEN_CENTER ? point.x : NULL)) &&
           SUCCEEDS(sbc_options_set_orders(options, kind == GIVEN_ORDERS || kind == PAPERS_TRANSFER, &order)) &&
           SUCCEEDS(sbc_options_set_singularity(options, dim, set_dim, kind >= POINT_SOURCE ? point.x : NULL,
                                                directions, beta)) &&
           SUCCEEDS(sbc_options_set_kernel_in_weights(options, kind != LINE_SOURCE)) &&
           SUCCEEDS(sbc_options_set_radial(options, SBC_RADIAL_JACOBI, kind == CRACK_TIP ? 2 : 1)) &&
           SUCCEEDS(sbc_options_set_transfer(options, kind == PAPERS_TRANSFER));
}

/* A mesh that holds the U or the dart n_cells times over. */
enum { MOST_COPIES = 300 };

static inline int set_copies(sbc_mesh *mesh, int32_t dim, int32_t n_cells, Placement at) {
    static int32_t offsets[MOST_COPIES + 1], items[8 * MOST_COPIES];
    const int32_t n = dim == 2 ? 8 : 6;
    for (int32_t k = 0; k <= n_cells; k++) offsets[k] = n * k;
    for (int32_t k = 0; k < n * n_cells; k++) items[k] = k % n;
    const Points p = place(at, dim, dim == 2 ? U_XY : DART_XYZ, 8 * dim);
    return dim == 2 ? SUCCEEDS(sbc_mesh_set_polygons(mesh, 8, p.x, n_cells, offsets, items, SBC_ZERO_BASED))
                    : SUCCEEDS(sbc_mesh_set_polyhedra(mesh, 8, p.x, 6, DART_OFFSETS, DART_VERTICES, n_cells, offsets,
                                                      items, SBC_ZERO_BASED));
}

#endif
