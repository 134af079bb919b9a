! The C interface of libsbc under its C names; sbc.h documents it. Handles are type(c_ptr),
! callbacks are type(c_funptr), and an array that is left out is passed as NULL.
! Generated from src/capi by `make generate`. Do not edit.
module sbc_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

  integer(c_int32_t), parameter :: SBC_OK = 0
  integer(c_int32_t), parameter :: SBC_ERR_ARGUMENT = 1
  integer(c_int32_t), parameter :: SBC_ERR_GEOMETRY = 2
  integer(c_int32_t), parameter :: SBC_ERR_UNSUPPORTED = 3
  integer(c_int32_t), parameter :: SBC_ERR_LIMIT = 4
  integer(c_int32_t), parameter :: SBC_ERR_MEMORY = 5
  integer(c_int32_t), parameter :: SBC_ERR_CALLBACK = 6
  integer(c_int32_t), parameter :: SBC_ERR_TOLERANCE = 7
  integer(c_int32_t), parameter :: SBC_ERR_IO = 8
  integer(c_int32_t), parameter :: SBC_ERR_INTERNAL = 9
  integer(c_int32_t), parameter :: SBC_ZERO_BASED = 16
  integer(c_int32_t), parameter :: SBC_ONE_BASED = 1
  integer(c_int32_t), parameter :: SBC_COUNTS = 2
  integer(c_int32_t), parameter :: SBC_AS_GIVEN = 4
  integer(c_int32_t), parameter :: SBC_REVERSED = 8
  integer(c_int32_t), parameter :: SBC_SKIP_BAD = 32
  integer(c_int32_t), parameter :: SBC_TRIANGLE = 5
  integer(c_int32_t), parameter :: SBC_QUADRILATERAL = 9
  integer(c_int32_t), parameter :: SBC_TETRAHEDRON = 10
  integer(c_int32_t), parameter :: SBC_HEXAHEDRON = 12
  integer(c_int32_t), parameter :: SBC_WEDGE = 13
  integer(c_int32_t), parameter :: SBC_PYRAMID = 14
  integer(c_int32_t), parameter :: SBC_SCHEME_DEFAULT = 0
  integer(c_int32_t), parameter :: SBC_SCHEME_POSITIVE = 1
  integer(c_int32_t), parameter :: SBC_SCHEME_COMPRESSED = 2
  integer(c_int32_t), parameter :: SBC_SCHEME_FEWEST = 3
  integer(c_int32_t), parameter :: SBC_SPACE_TOTAL = 0
  integer(c_int32_t), parameter :: SBC_SPACE_TENSOR = 1
  integer(c_int32_t), parameter :: SBC_RADIAL_JACOBI = 0
  integer(c_int32_t), parameter :: SBC_RADIAL_LEGENDRE = 1
  integer(c_int32_t), parameter :: SBC_IMAGE_REGION = 1
  integer(c_int32_t), parameter :: SBC_IMAGE_RULE = 2
  integer(c_int32_t), parameter :: SBC_IMAGE_LEVEL_SET = 3

  abstract interface
    function sbc_patch_map(dim, n_points, parameters, points, tangents, user) bind(c)
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n_points
      real(c_double), intent(in) :: parameters(*)
      real(c_double), intent(inout) :: points(*)
      real(c_double), intent(inout) :: tangents(*)
      type(c_ptr), value :: user
      integer(c_int32_t) :: sbc_patch_map
    end function sbc_patch_map

    function sbc_level_function(dim, n_points, points, values, gradients, cell, user) bind(c)
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n_points
      real(c_double), intent(in) :: points(*)
      real(c_double), intent(inout) :: values(*)
      real(c_double), intent(inout) :: gradients(*)
      integer(c_int32_t), value :: cell
      type(c_ptr), value :: user
      integer(c_int32_t) :: sbc_level_function
    end function sbc_level_function

    function sbc_integrand(dim, n_points, points, n_values, values, cell, user) bind(c)
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n_points
      real(c_double), intent(in) :: points(*)
      integer(c_int32_t), value :: n_values
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), value :: cell
      type(c_ptr), value :: user
      integer(c_int32_t) :: sbc_integrand
    end function sbc_integrand
  end interface

  interface
    function sbc_version() bind(c, name="sbc_version")
      import
      type(c_ptr) :: sbc_version
    end function sbc_version

    function sbc_last_error() bind(c, name="sbc_last_error")
      import
      type(c_ptr) :: sbc_last_error
    end function sbc_last_error

    function sbc_gauss_jacobi(n, power, nodes, weights) bind(c, name="sbc_gauss_jacobi")
      import
      integer(c_int32_t), value :: n
      real(c_double), value :: power
      real(c_double), intent(inout), optional :: nodes(*)
      real(c_double), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: sbc_gauss_jacobi
    end function sbc_gauss_jacobi

    function sbc_gauss_lobatto(n, nodes, weights) bind(c, name="sbc_gauss_lobatto")
      import
      integer(c_int32_t), value :: n
      real(c_double), intent(inout), optional :: nodes(*)
      real(c_double), intent(inout), optional :: weights(*)
      integer(c_int32_t) :: sbc_gauss_lobatto
    end function sbc_gauss_lobatto

    function sbc_monomial_count(dim, degree) bind(c, name="sbc_monomial_count")
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: degree
      integer(c_int64_t) :: sbc_monomial_count
    end function sbc_monomial_count

    function sbc_monomial_index(dim, exponents) bind(c, name="sbc_monomial_index")
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), intent(in), optional :: exponents(*)
      integer(c_int64_t) :: sbc_monomial_index
    end function sbc_monomial_index

    function sbc_monomial_exponents(dim, degree, exponents) bind(c, name="sbc_monomial_exponents")
      import
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: degree
      integer(c_int32_t), intent(inout), optional :: exponents(*)
      integer(c_int32_t) :: sbc_monomial_exponents
    end function sbc_monomial_exponents

    function sbc_region_new() bind(c, name="sbc_region_new")
      import
      type(c_ptr) :: sbc_region_new
    end function sbc_region_new

    subroutine sbc_region_free(region) bind(c, name="sbc_region_free")
      import
      type(c_ptr), value :: region
    end subroutine sbc_region_free

    function sbc_region_copy(to, from) bind(c, name="sbc_region_copy")
      import
      type(c_ptr), value :: to
      type(c_ptr), value :: from
      integer(c_int32_t) :: sbc_region_copy
    end function sbc_region_copy

    function sbc_region_set_polygon(region, n_vertices, xy, n_loops, loop_offsets, flags) bind(c, &
        name="sbc_region_set_polygon")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: xy(*)
      integer(c_int32_t), value :: n_loops
      integer(c_int32_t), intent(in), optional :: loop_offsets(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_set_polygon
    end function sbc_region_set_polygon

    function sbc_region_set_face(region, n_vertices, xyz, frame) bind(c, name="sbc_region_set_face")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: xyz(*)
      real(c_double), intent(inout), optional :: frame(*)
      integer(c_int32_t) :: sbc_region_set_face
    end function sbc_region_set_face

    function sbc_region_set_polyhedron(region, n_vertices, xyz, n_faces, face_offsets, face_vertices, &
        flags) bind(c, name="sbc_region_set_polyhedron")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: xyz(*)
      integer(c_int32_t), value :: n_faces
      integer(c_int32_t), intent(in), optional :: face_offsets(*)
      integer(c_int32_t), intent(in), optional :: face_vertices(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_set_polyhedron
    end function sbc_region_set_polyhedron

    function sbc_region_set_element(region, shape, corners) bind(c, name="sbc_region_set_element")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: shape
      real(c_double), intent(in), optional :: corners(*)
      integer(c_int32_t) :: sbc_region_set_element
    end function sbc_region_set_element

    function sbc_region_set_box(region, dim, low, high) bind(c, name="sbc_region_set_box")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: dim
      real(c_double), intent(in), optional :: low(*)
      real(c_double), intent(in), optional :: high(*)
      integer(c_int32_t) :: sbc_region_set_box
    end function sbc_region_set_box

    function sbc_region_set_cell(region, mesh, cell) bind(c, name="sbc_region_set_cell")
      import
      type(c_ptr), value :: region
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: cell
      integer(c_int32_t) :: sbc_region_set_cell
    end function sbc_region_set_cell

    function sbc_region_dim(region) bind(c, name="sbc_region_dim")
      import
      type(c_ptr), value :: region
      integer(c_int32_t) :: sbc_region_dim
    end function sbc_region_dim

    function sbc_region_geometry(region, measure, centroid, diameter) bind(c, name="sbc_region_geometry")
      import
      type(c_ptr), value :: region
      real(c_double), intent(inout), optional :: measure
      real(c_double), intent(inout), optional :: centroid(*)
      real(c_double), intent(inout), optional :: diameter
      integer(c_int32_t) :: sbc_region_geometry
    end function sbc_region_geometry

    function sbc_region_moments(region, degree, center, scale, moments) bind(c, name="sbc_region_moments")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: degree
      real(c_double), intent(in), optional :: center(*)
      real(c_double), value :: scale
      real(c_double), intent(inout), optional :: moments(*)
      integer(c_int32_t) :: sbc_region_moments
    end function sbc_region_moments

    function sbc_region_begin(region, dim) bind(c, name="sbc_region_begin")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: dim
      integer(c_int32_t) :: sbc_region_begin
    end function sbc_region_begin

    function sbc_region_add_facet(region, n_vertices, x, flags) bind(c, name="sbc_region_add_facet")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: x(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_add_facet
    end function sbc_region_add_facet

    function sbc_region_add_nurbs(region, degrees, sizes, knots, points, weights, domain, flags) bind(c, &
        name="sbc_region_add_nurbs")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), intent(in), optional :: degrees(*)
      integer(c_int32_t), intent(in), optional :: sizes(*)
      real(c_double), intent(in), optional :: knots(*)
      real(c_double), intent(in), optional :: points(*)
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), value :: domain
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_add_nurbs
    end function sbc_region_add_nurbs

    function sbc_region_add_bezier_triangle(region, degree, points, weights, flags) bind(c, &
        name="sbc_region_add_bezier_triangle")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: degree
      real(c_double), intent(in), optional :: points(*)
      real(c_double), intent(in), optional :: weights(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_add_bezier_triangle
    end function sbc_region_add_bezier_triangle

    function sbc_region_add_mapped(region, map, user, domain, flags) bind(c, name="sbc_region_add_mapped")
      import
      type(c_ptr), value :: region
      type(c_funptr), value :: map
      type(c_ptr), value :: user
      type(c_ptr), value :: domain
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_add_mapped
    end function sbc_region_add_mapped

    function sbc_region_end(region, flags) bind(c, name="sbc_region_end")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_end
    end function sbc_region_end

    function sbc_image_add_mapped(region, map, n_words, context, domain, flags) bind(c, &
        name="sbc_image_add_mapped")
      import
      type(c_ptr), value :: region
      type(c_funptr), value :: map
      integer(c_int32_t), value :: n_words
      integer(c_int64_t), intent(in), optional :: context(*)
      type(c_ptr), value :: domain
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_image_add_mapped
    end function sbc_image_add_mapped

    function sbc_region_set_polytope(region, dim, n_vertices, x, n_facets, facet_offsets, facet_vertices, &
        flags) bind(c, name="sbc_region_set_polytope")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: x(*)
      integer(c_int32_t), value :: n_facets
      integer(c_int32_t), intent(in), optional :: facet_offsets(*)
      integer(c_int32_t), intent(in), optional :: facet_vertices(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_region_set_polytope
    end function sbc_region_set_polytope

    function sbc_region_set_halfspaces(region, dim, n, normals, bounds) bind(c, &
        name="sbc_region_set_halfspaces")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n
      real(c_double), intent(in), optional :: normals(*)
      real(c_double), intent(in), optional :: bounds(*)
      integer(c_int32_t) :: sbc_region_set_halfspaces
    end function sbc_region_set_halfspaces

    function sbc_region_split(region, point, normal, below, above) bind(c, name="sbc_region_split")
      import
      type(c_ptr), value :: region
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(in), optional :: normal(*)
      type(c_ptr), value :: below
      type(c_ptr), value :: above
      integer(c_int32_t) :: sbc_region_split
    end function sbc_region_split

    function sbc_region_split_level_set(region, n_values, values, below, above) bind(c, &
        name="sbc_region_split_level_set")
      import
      type(c_ptr), value :: region
      integer(c_int32_t), value :: n_values
      real(c_double), intent(in), optional :: values(*)
      type(c_ptr), value :: below
      type(c_ptr), value :: above
      integer(c_int32_t) :: sbc_region_split_level_set
    end function sbc_region_split_level_set

    function sbc_options_new() bind(c, name="sbc_options_new")
      import
      type(c_ptr) :: sbc_options_new
    end function sbc_options_new

    subroutine sbc_options_free(options) bind(c, name="sbc_options_free")
      import
      type(c_ptr), value :: options
    end subroutine sbc_options_free

    function sbc_options_copy(to, from) bind(c, name="sbc_options_copy")
      import
      type(c_ptr), value :: to
      type(c_ptr), value :: from
      integer(c_int32_t) :: sbc_options_copy
    end function sbc_options_copy

    function sbc_options_reset(options) bind(c, name="sbc_options_reset")
      import
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_options_reset
    end function sbc_options_reset

    function sbc_options_set_degree(options, degree) bind(c, name="sbc_options_set_degree")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: degree
      integer(c_int32_t) :: sbc_options_set_degree
    end function sbc_options_set_degree

    function sbc_options_set_tolerance(options, tolerance) bind(c, name="sbc_options_set_tolerance")
      import
      type(c_ptr), value :: options
      real(c_double), value :: tolerance
      integer(c_int32_t) :: sbc_options_set_tolerance
    end function sbc_options_set_tolerance

    function sbc_options_set_scheme(options, scheme) bind(c, name="sbc_options_set_scheme")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: scheme
      integer(c_int32_t) :: sbc_options_set_scheme
    end function sbc_options_set_scheme

    function sbc_options_set_space(options, space) bind(c, name="sbc_options_set_space")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: space
      integer(c_int32_t) :: sbc_options_set_space
    end function sbc_options_set_space

    function sbc_options_set_max_points(options, max_points) bind(c, name="sbc_options_set_max_points")
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: max_points
      integer(c_int32_t) :: sbc_options_set_max_points
    end function sbc_options_set_max_points

    function sbc_options_set_center(options, dim, center) bind(c, name="sbc_options_set_center")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: dim
      real(c_double), intent(in), optional :: center(*)
      integer(c_int32_t) :: sbc_options_set_center
    end function sbc_options_set_center

    function sbc_options_set_orders(options, n, orders) bind(c, name="sbc_options_set_orders")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: n
      integer(c_int32_t), intent(in), optional :: orders(*)
      integer(c_int32_t) :: sbc_options_set_orders
    end function sbc_options_set_orders

    function sbc_options_set_singularity(options, dim, set_dim, point, directions, beta) bind(c, &
        name="sbc_options_set_singularity")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: set_dim
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(in), optional :: directions(*)
      real(c_double), value :: beta
      integer(c_int32_t) :: sbc_options_set_singularity
    end function sbc_options_set_singularity

    function sbc_options_set_kernel_in_weights(options, on) bind(c, &
        name="sbc_options_set_kernel_in_weights")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: on
      integer(c_int32_t) :: sbc_options_set_kernel_in_weights
    end function sbc_options_set_kernel_in_weights

    function sbc_options_set_radial(options, family, alpha) bind(c, name="sbc_options_set_radial")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: family
      real(c_double), value :: alpha
      integer(c_int32_t) :: sbc_options_set_radial
    end function sbc_options_set_radial

    function sbc_options_set_transfer(options, on) bind(c, name="sbc_options_set_transfer")
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: on
      integer(c_int32_t) :: sbc_options_set_transfer
    end function sbc_options_set_transfer

    function sbc_mesh_new() bind(c, name="sbc_mesh_new")
      import
      type(c_ptr) :: sbc_mesh_new
    end function sbc_mesh_new

    subroutine sbc_mesh_free(mesh) bind(c, name="sbc_mesh_free")
      import
      type(c_ptr), value :: mesh
    end subroutine sbc_mesh_free

    function sbc_mesh_copy(to, from) bind(c, name="sbc_mesh_copy")
      import
      type(c_ptr), value :: to
      type(c_ptr), value :: from
      integer(c_int32_t) :: sbc_mesh_copy
    end function sbc_mesh_copy

    function sbc_mesh_set_threads(mesh, n_threads) bind(c, name="sbc_mesh_set_threads")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: n_threads
      integer(c_int32_t) :: sbc_mesh_set_threads
    end function sbc_mesh_set_threads

    function sbc_mesh_set_polygons(mesh, n_vertices, xy, n_cells, cell_offsets, cell_vertices, flags) &
        bind(c, name="sbc_mesh_set_polygons")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: xy(*)
      integer(c_int32_t), value :: n_cells
      integer(c_int32_t), intent(in), optional :: cell_offsets(*)
      integer(c_int32_t), intent(in), optional :: cell_vertices(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_mesh_set_polygons
    end function sbc_mesh_set_polygons

    function sbc_mesh_set_polyhedra(mesh, n_vertices, xyz, n_faces, face_offsets, face_vertices, n_cells, &
        cell_offsets, cell_faces, flags) bind(c, name="sbc_mesh_set_polyhedra")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: xyz(*)
      integer(c_int32_t), value :: n_faces
      integer(c_int32_t), intent(in), optional :: face_offsets(*)
      integer(c_int32_t), intent(in), optional :: face_vertices(*)
      integer(c_int32_t), value :: n_cells
      integer(c_int32_t), intent(in), optional :: cell_offsets(*)
      integer(c_int32_t), intent(in), optional :: cell_faces(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_mesh_set_polyhedra
    end function sbc_mesh_set_polyhedra

    function sbc_mesh_set_elements(mesh, dim, n_vertices, x, n_cells, n_shapes, shapes, cell_offsets, &
        cell_vertices, flags) bind(c, name="sbc_mesh_set_elements")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: n_vertices
      real(c_double), intent(in), optional :: x(*)
      integer(c_int32_t), value :: n_cells
      integer(c_int32_t), value :: n_shapes
      integer(c_int32_t), intent(in), optional :: shapes(*)
      integer(c_int32_t), intent(in), optional :: cell_offsets(*)
      integer(c_int32_t), intent(in), optional :: cell_vertices(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: sbc_mesh_set_elements
    end function sbc_mesh_set_elements

    function sbc_mesh_statuses(mesh, first, count, statuses) bind(c, name="sbc_mesh_statuses")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(inout), optional :: statuses(*)
      integer(c_int32_t) :: sbc_mesh_statuses
    end function sbc_mesh_statuses

    function sbc_mesh_signs(mesh, first, count, signs) bind(c, name="sbc_mesh_signs")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(inout), optional :: signs(*)
      integer(c_int32_t) :: sbc_mesh_signs
    end function sbc_mesh_signs

    function sbc_mesh_sign_count(mesh, first, count, n_signs) bind(c, name="sbc_mesh_sign_count")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(inout), optional :: n_signs(*)
      integer(c_int32_t) :: sbc_mesh_sign_count
    end function sbc_mesh_sign_count

    function sbc_mesh_geometry(mesh, first, count, measures, centroids, diameters) bind(c, &
        name="sbc_mesh_geometry")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      real(c_double), intent(inout), optional :: measures(*)
      real(c_double), intent(inout), optional :: centroids(*)
      real(c_double), intent(inout), optional :: diameters(*)
      integer(c_int32_t) :: sbc_mesh_geometry
    end function sbc_mesh_geometry

    function sbc_mesh_moments(mesh, first, count, degree, centers, scales, moments) bind(c, &
        name="sbc_mesh_moments")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: degree
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: scales(*)
      real(c_double), intent(inout), optional :: moments(*)
      integer(c_int32_t) :: sbc_mesh_moments
    end function sbc_mesh_moments

    function sbc_rule_new() bind(c, name="sbc_rule_new")
      import
      type(c_ptr) :: sbc_rule_new
    end function sbc_rule_new

    subroutine sbc_rule_free(rule) bind(c, name="sbc_rule_free")
      import
      type(c_ptr), value :: rule
    end subroutine sbc_rule_free

    function sbc_rule_copy(to, from) bind(c, name="sbc_rule_copy")
      import
      type(c_ptr), value :: to
      type(c_ptr), value :: from
      integer(c_int32_t) :: sbc_rule_copy
    end function sbc_rule_copy

    function sbc_rule_build(rule, region, options) bind(c, name="sbc_rule_build")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build
    end function sbc_rule_build

    function sbc_rule_build_boundary(rule, region, options) bind(c, name="sbc_rule_build_boundary")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_boundary
    end function sbc_rule_build_boundary

    function sbc_rule_build_simplices(rule, region) bind(c, name="sbc_rule_build_simplices")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      integer(c_int32_t) :: sbc_rule_build_simplices
    end function sbc_rule_build_simplices

    function sbc_rule_build_boundary_simplices(rule, region) bind(c, &
        name="sbc_rule_build_boundary_simplices")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      integer(c_int32_t) :: sbc_rule_build_boundary_simplices
    end function sbc_rule_build_boundary_simplices

    function sbc_rule_build_cells(rule, mesh, first, count, options) bind(c, name="sbc_rule_build_cells")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_cells
    end function sbc_rule_build_cells

    function sbc_rule_build_faces(rule, mesh, first, count, options) bind(c, name="sbc_rule_build_faces")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_faces
    end function sbc_rule_build_faces

    function sbc_rule_dim(rule) bind(c, name="sbc_rule_dim")
      import
      type(c_ptr), value :: rule
      integer(c_int32_t) :: sbc_rule_dim
    end function sbc_rule_dim

    function sbc_rule_size(rule) bind(c, name="sbc_rule_size")
      import
      type(c_ptr), value :: rule
      integer(c_int64_t) :: sbc_rule_size
    end function sbc_rule_size

    function sbc_rule_parts(rule) bind(c, name="sbc_rule_parts")
      import
      type(c_ptr), value :: rule
      integer(c_int64_t) :: sbc_rule_parts
    end function sbc_rule_parts

    function sbc_rule_offsets(rule) bind(c, name="sbc_rule_offsets")
      import
      type(c_ptr), value :: rule
      type(c_ptr) :: sbc_rule_offsets
    end function sbc_rule_offsets

    function sbc_rule_points(rule) bind(c, name="sbc_rule_points")
      import
      type(c_ptr), value :: rule
      type(c_ptr) :: sbc_rule_points
    end function sbc_rule_points

    function sbc_rule_weights(rule) bind(c, name="sbc_rule_weights")
      import
      type(c_ptr), value :: rule
      type(c_ptr) :: sbc_rule_weights
    end function sbc_rule_weights

    function sbc_rule_normals(rule) bind(c, name="sbc_rule_normals")
      import
      type(c_ptr), value :: rule
      type(c_ptr) :: sbc_rule_normals
    end function sbc_rule_normals

    function sbc_rule_cancellation(rule) bind(c, name="sbc_rule_cancellation")
      import
      type(c_ptr), value :: rule
      real(c_double) :: sbc_rule_cancellation
    end function sbc_rule_cancellation

    function sbc_rule_write_vtk(rule, region, path) bind(c, name="sbc_rule_write_vtk")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: sbc_rule_write_vtk
    end function sbc_rule_write_vtk

    function sbc_level_set_new() bind(c, name="sbc_level_set_new")
      import
      type(c_ptr) :: sbc_level_set_new
    end function sbc_level_set_new

    subroutine sbc_level_set_free(level_set) bind(c, name="sbc_level_set_free")
      import
      type(c_ptr), value :: level_set
    end subroutine sbc_level_set_free

    function sbc_level_set_copy(to, from) bind(c, name="sbc_level_set_copy")
      import
      type(c_ptr), value :: to
      type(c_ptr), value :: from
      integer(c_int32_t) :: sbc_level_set_copy
    end function sbc_level_set_copy

    function sbc_level_set_set_polynomial(level_set, dim, degree, center, scale, coefficients) bind(c, &
        name="sbc_level_set_set_polynomial")
      import
      type(c_ptr), value :: level_set
      integer(c_int32_t), value :: dim
      integer(c_int32_t), value :: degree
      real(c_double), intent(in), optional :: center(*)
      real(c_double), value :: scale
      real(c_double), intent(in), optional :: coefficients(*)
      integer(c_int32_t) :: sbc_level_set_set_polynomial
    end function sbc_level_set_set_polynomial

    function sbc_level_set_set_nodal(level_set, shape, n_nodes, nodes, values) bind(c, &
        name="sbc_level_set_set_nodal")
      import
      type(c_ptr), value :: level_set
      integer(c_int32_t), value :: shape
      integer(c_int32_t), value :: n_nodes
      real(c_double), intent(in), optional :: nodes(*)
      real(c_double), intent(in), optional :: values(*)
      integer(c_int32_t) :: sbc_level_set_set_nodal
    end function sbc_level_set_set_nodal

    function sbc_level_set_set_function(level_set, dim, f, user, resolution) bind(c, &
        name="sbc_level_set_set_function")
      import
      type(c_ptr), value :: level_set
      integer(c_int32_t), value :: dim
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      real(c_double), value :: resolution
      integer(c_int32_t) :: sbc_level_set_set_function
    end function sbc_level_set_set_function

    function sbc_rule_build_cut(volume, surface, region, phi, psi, options) bind(c, &
        name="sbc_rule_build_cut")
      import
      type(c_ptr), value :: volume
      type(c_ptr), value :: surface
      type(c_ptr), value :: region
      type(c_ptr), value :: phi
      type(c_ptr), value :: psi
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_cut
    end function sbc_rule_build_cut

    function sbc_rule_build_cut_cells(volume, surface, mesh, first, count, phi, psi, options) bind(c, &
        name="sbc_rule_build_cut_cells")
      import
      type(c_ptr), value :: volume
      type(c_ptr), value :: surface
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      type(c_ptr), value :: phi
      type(c_ptr), value :: psi
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_cut_cells
    end function sbc_rule_build_cut_cells

    function sbc_rule_build_cut_boundary(rule, region, phi, psi, options) bind(c, &
        name="sbc_rule_build_cut_boundary")
      import
      type(c_ptr), value :: rule
      type(c_ptr), value :: region
      type(c_ptr), value :: phi
      type(c_ptr), value :: psi
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_cut_boundary
    end function sbc_rule_build_cut_boundary

    function sbc_rule_build_crack(volume, surface, front, region, phi, psi, options) bind(c, &
        name="sbc_rule_build_crack")
      import
      type(c_ptr), value :: volume
      type(c_ptr), value :: surface
      type(c_ptr), value :: front
      type(c_ptr), value :: region
      type(c_ptr), value :: phi
      type(c_ptr), value :: psi
      type(c_ptr), value :: options
      integer(c_int32_t) :: sbc_rule_build_crack
    end function sbc_rule_build_crack

    function sbc_integrate(region, options, f, user, n_values, result) bind(c, name="sbc_integrate")
      import
      type(c_ptr), value :: region
      type(c_ptr), value :: options
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      integer(c_int32_t), value :: n_values
      real(c_double), intent(inout), optional :: result(*)
      integer(c_int32_t) :: sbc_integrate
    end function sbc_integrate

    function sbc_mesh_integrate(mesh, first, count, options, f, user, n_values, results) bind(c, &
        name="sbc_mesh_integrate")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      type(c_ptr), value :: options
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      integer(c_int32_t), value :: n_values
      real(c_double), intent(inout), optional :: results(*)
      integer(c_int32_t) :: sbc_mesh_integrate
    end function sbc_mesh_integrate

    function sbc_integrate_adaptive(region, options, f, user, n_values, rel_tol, abs_tol, max_evaluations, &
        result, error, n_evaluations) bind(c, name="sbc_integrate_adaptive")
      import
      type(c_ptr), value :: region
      type(c_ptr), value :: options
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      integer(c_int32_t), value :: n_values
      real(c_double), value :: rel_tol
      real(c_double), value :: abs_tol
      integer(c_int64_t), value :: max_evaluations
      real(c_double), intent(inout), optional :: result(*)
      real(c_double), intent(inout), optional :: error(*)
      integer(c_int64_t), intent(inout), optional :: n_evaluations
      integer(c_int32_t) :: sbc_integrate_adaptive
    end function sbc_integrate_adaptive

    function sbc_image_draft(kind, old, keep) bind(c, name="sbc_image_draft")
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: old
      integer(c_int32_t), value :: keep
      type(c_ptr) :: sbc_image_draft
    end function sbc_image_draft

    function sbc_image_store(kind, draft, capacity, image) bind(c, name="sbc_image_store")
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: draft
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: image(*)
      integer(c_int64_t) :: sbc_image_store
    end function sbc_image_store

    subroutine sbc_image_drop(kind, draft) bind(c, name="sbc_image_drop")
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: draft
    end subroutine sbc_image_drop

    subroutine sbc_image_forget(kind, image) bind(c, name="sbc_image_forget")
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: image
    end subroutine sbc_image_forget

    function sbc_image_options(capacity, image) bind(c, name="sbc_image_options")
      import
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: image(*)
      integer(c_int64_t) :: sbc_image_options
    end function sbc_image_options

    function sbc_stamp_new() bind(c, name="sbc_stamp_new")
      import
      type(c_ptr) :: sbc_stamp_new
    end function sbc_stamp_new

    subroutine sbc_stamp_free(stamp) bind(c, name="sbc_stamp_free")
      import
      integer(c_int64_t), intent(inout), optional :: stamp
    end subroutine sbc_stamp_free
  end interface
end module sbc_c
