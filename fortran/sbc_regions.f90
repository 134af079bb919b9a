! One domain. Each procedure is the C function sbc_region_<name>; submodules hold most bodies.
module sbc_regions
  use, intrinsic :: iso_c_binding, only: c_double, c_funloc, c_int32_t, c_int64_t, c_loc, c_ptr
  use sbc_c
  use sbc_callbacks, only: call_integrand, integrand, sbc_block_function, sbc_function
  use sbc_errors, only: outcome
  use sbc_handles, only: duplicate, holder, let_go, maps_of
  use sbc_images, only: copy_image, free_image, image, image_handle, new_draft, store_draft
  use sbc_lists, only: extent, few_numbers, flags_for, is_true, lists
  use sbc_maps, only: kept_map, pin_maps, sbc_map
  use sbc_meshes, only: sbc_mesh
  use sbc_rule_options, only: options_handle, sbc_options
  implicit none
  private
  public :: sbc_region, region_handle

  type :: sbc_region
    private
    type(image) :: image
    type(holder) :: held  ! only for the contexts of maps that the image cannot hold
    integer :: begun = 0 ! the dimension given to begin, which the C library tells only after end
  contains
    procedure :: set_element, set_face, set_box, set_halfspaces, set_cell, split, split_level_set
    procedure :: begin, add_facet, add_bezier_triangle, add_mapped, end => finish
    procedure :: dim => dimension_of, geometry, measure, centroid, diameter, moments, handle, free
    procedure, private :: assign, one_loop, loops_32, loops_64
    procedure, private :: polyhedron_packed_32, polyhedron_packed_64, polyhedron_padded_32, polyhedron_padded_64
    procedure, private :: polytope_packed_32, polytope_packed_64, polytope_padded_32, polytope_padded_64
    procedure, private :: nurbs_curve, nurbs_surface, nurbs_patch
    procedure, private :: integrate_function, integrate_block, adaptive_function, adaptive_block
    generic :: assignment(=) => assign
    generic :: set_polygon => one_loop, loops_32, loops_64
    generic :: set_polyhedron => polyhedron_packed_32, polyhedron_packed_64, polyhedron_padded_32, polyhedron_padded_64
    generic :: set_polytope => polytope_packed_32, polytope_packed_64, polytope_padded_32, polytope_padded_64
    generic :: add_nurbs => nurbs_curve, nurbs_surface, nurbs_patch
    generic :: integrate => integrate_function, integrate_block
    generic :: integrate_adaptive => adaptive_function, adaptive_block
  end type sbc_region

  interface
    ! Ends a call that was to fill the region, so that a failure leaves it unset.
    module subroutine conclude(self, draft, caller, problem, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      type(c_ptr), intent(in) :: draft
      character(*), intent(in) :: caller
      type(outcome), intent(inout) :: problem
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine conclude

    ! A handle to fill in place of the region's contents.
    module function afresh(self, problem) result(draft)
      class(sbc_region), intent(inout) :: self
      type(outcome), intent(inout) :: problem
      type(c_ptr) :: draft
    end function afresh
  end interface

  ! Regions with flat faces.
  interface
    module subroutine one_loop(self, xy, as_given, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: xy(:, :)
      logical, intent(in), optional :: as_given
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine one_loop

    ! counts(k) is the number of vertices in loop k.
    module subroutine loops_32(self, xy, counts, as_given, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: xy(:, :)
      integer(c_int32_t), intent(in) :: counts(:)
      logical, intent(in), optional :: as_given
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine loops_32

    module subroutine loops_64(self, xy, counts, as_given, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: xy(:, :)
      integer(c_int64_t), intent(in) :: counts(:)
      logical, intent(in), optional :: as_given
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine loops_64

    module subroutine fill_polyhedron(self, xyz, faces, flags, problem, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: xyz(:, :)
      type(lists), intent(in) :: faces
      integer(c_int32_t), intent(in) :: flags
      type(outcome), intent(inout) :: problem
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine fill_polyhedron

    module subroutine fill_polytope(self, x, facets, flags, problem, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: x(:, :)
      type(lists), intent(in) :: facets
      integer(c_int32_t), intent(in) :: flags
      type(outcome), intent(inout) :: problem
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine fill_polytope

    ! The columns of frame(3, 4) are the centroid, two axes and the normal.
    module subroutine set_face(self, xyz, frame, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: xyz(:, :)
      real(c_double), intent(inout), optional :: frame(:, :)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine set_face

    module subroutine set_halfspaces(self, normals, bounds, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: normals(:, :), bounds(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine set_halfspaces

    module subroutine set_element(self, element, corners, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer(c_int32_t), intent(in) :: element
      real(c_double), intent(in) :: corners(:, :)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine set_element

    module subroutine set_box(self, low, high, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: low(:), high(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine set_box

    module subroutine set_cell(self, mesh, cell, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      type(sbc_mesh), intent(in) :: mesh
      integer, intent(in) :: cell
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine set_cell
  end interface

  include 'sbc_patches.inc'

  ! Cuts. A side that is not wanted may be left out.
  interface
    module subroutine split(self, point, normal, below, above, stat, errmsg)
      class(sbc_region), intent(in), target :: self
      real(c_double), intent(in) :: point(:), normal(:)
      type(sbc_region), intent(inout), optional, target :: below, above
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine split

    module subroutine split_level_set(self, values, below, above, stat, errmsg)
      class(sbc_region), intent(in), target :: self
      real(c_double), intent(in) :: values(:)
      type(sbc_region), intent(inout), optional, target :: below, above
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine split_level_set
  end interface

  ! Geometry and moments.
  interface
    module subroutine geometry(self, measure, centroid, diameter, stat, errmsg)
      class(sbc_region), intent(in) :: self
      real(c_double), intent(inout), optional :: measure, centroid(:), diameter
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine geometry

    module subroutine moments(self, degree, values, center, scale, stat, errmsg)
      class(sbc_region), intent(in) :: self
      integer, intent(in) :: degree
      real(c_double), intent(inout) :: values(:)
      real(c_double), intent(in), optional :: center(:), scale
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine moments
  end interface

  ! Adaptive integration.
  interface
    recursive module subroutine adaptive_function(self, f, integral, rel_tol, abs_tol, max_evaluations, error, &
        n_evaluations, options, context, stat, errmsg)
      class(sbc_region), intent(in) :: self
      procedure(sbc_function) :: f
      real(c_double), intent(inout) :: integral
      real(c_double), intent(in) :: rel_tol
      real(c_double), intent(in), optional :: abs_tol
      integer, intent(in), optional :: max_evaluations
      real(c_double), intent(inout), optional :: error
      integer, intent(inout), optional :: n_evaluations
      type(sbc_options), intent(in), optional :: options
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine adaptive_function

    recursive module subroutine adaptive_block(self, f, integrals, rel_tol, abs_tol, max_evaluations, errors, &
        n_evaluations, options, context, stat, errmsg)
      class(sbc_region), intent(in) :: self
      procedure(sbc_block_function) :: f
      real(c_double), intent(inout) :: integrals(:)
      real(c_double), intent(in) :: rel_tol
      real(c_double), intent(in), optional :: abs_tol
      integer, intent(in), optional :: max_evaluations
      real(c_double), intent(inout), optional :: errors(:)
      integer, intent(inout), optional :: n_evaluations
      type(sbc_options), intent(in), optional :: options
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine adaptive_block
  end interface

contains

  subroutine assign(to, from)
    class(sbc_region), intent(inout) :: to
    type(sbc_region), intent(in) :: from
    call copy_image(to%image, from%image)
    call duplicate(to%held, from%held)
    to%begun = from%begun
  end subroutine assign

  ! Unsets the region, and gives its memory back before it goes out of scope.
  impure elemental subroutine free(self)
    class(sbc_region), intent(inout) :: self
    call free_image(SBC_IMAGE_REGION, self%image)
    call let_go(self%held)
    self%begun = 0
  end subroutine free

  subroutine polyhedron_packed_32(self, xyz, faces, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int32_t), intent(in) :: faces(:)
    include 'sbc_polyhedron.inc'
  end subroutine polyhedron_packed_32

  subroutine polyhedron_packed_64(self, xyz, faces, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int64_t), intent(in) :: faces(:)
    include 'sbc_polyhedron.inc'
  end subroutine polyhedron_packed_64

  subroutine polyhedron_padded_32(self, xyz, faces, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int32_t), intent(in) :: faces(:, :)
    include 'sbc_polyhedron.inc'
  end subroutine polyhedron_padded_32

  subroutine polyhedron_padded_64(self, xyz, faces, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int64_t), intent(in) :: faces(:, :)
    include 'sbc_polyhedron.inc'
  end subroutine polyhedron_padded_64

  subroutine polytope_packed_32(self, x, facets, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int32_t), intent(in) :: facets(:)
    include 'sbc_polytope.inc'
  end subroutine polytope_packed_32

  subroutine polytope_packed_64(self, x, facets, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int64_t), intent(in) :: facets(:)
    include 'sbc_polytope.inc'
  end subroutine polytope_packed_64

  subroutine polytope_padded_32(self, x, facets, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int32_t), intent(in) :: facets(:, :)
    include 'sbc_polytope.inc'
  end subroutine polytope_padded_32

  subroutine polytope_padded_64(self, x, facets, counts, offsets, zero_based, as_given, stat, errmsg)
    integer(c_int64_t), intent(in) :: facets(:, :)
    include 'sbc_polytope.inc'
  end subroutine polytope_padded_64

  ! The handle of a region that must be set.
  type(c_ptr) function region_handle(region, problem)
    type(sbc_region), intent(in) :: region
    type(outcome), intent(inout) :: problem
    call pin_maps(maps_of(region%held, problem), problem)
    region_handle = image_handle(region%image)
    if (sbc_region_dim(region_handle) == 0) call problem%fail('the region is unset')
  end function region_handle

  ! The C handle, for a function of sbc_c to read.
  type(c_ptr) function handle(self)
    class(sbc_region), intent(in) :: self
    type(outcome) :: problem
    type(kept_map), pointer :: maps
    maps => maps_of(self%held, problem)
    handle = image_handle(self%image)
    call problem%report('sbc_region%handle')
  end function handle

  ! 0 while the region is unset.
  integer function dimension_of(self)
    class(sbc_region), intent(in) :: self
    dimension_of = int(sbc_region_dim(image_handle(self%image)))
  end function dimension_of

  real(c_double) function measure(self)
    class(sbc_region), intent(in) :: self
    measure = 0
    call self%geometry(measure=measure)
  end function measure

  function centroid(self) result(x)
    class(sbc_region), intent(in) :: self
    real(c_double), allocatable :: x(:)
    allocate (x(self%dim()))
    call self%geometry(centroid=x)
  end function centroid

  real(c_double) function diameter(self)
    class(sbc_region), intent(in) :: self
    diameter = 0
    call self%geometry(diameter=diameter)
  end function diameter

  recursive subroutine integrate_function(self, f, integral, options, context, stat, errmsg)
    class(sbc_region), intent(in) :: self
    procedure(sbc_function) :: f
    real(c_double), intent(inout) :: integral
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(integrand), target :: bound
    real(c_double) :: integrals(1)
    bound%at_point => f
    if (present(context)) bound%context => context
    call integrate(self, bound, integrals, options, problem)
    if (problem%ok()) integral = integrals(1)
    call problem%report('sbc_region%integrate', stat, errmsg)
  end subroutine integrate_function

  recursive subroutine integrate_block(self, f, integrals, options, context, stat, errmsg)
    class(sbc_region), intent(in) :: self
    procedure(sbc_block_function) :: f
    real(c_double), intent(inout) :: integrals(:)
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(integrand), target :: bound
    bound%at_block => f
    if (present(context)) bound%context => context
    call integrate(self, bound, integrals, options, problem)
    call problem%report('sbc_region%integrate', stat, errmsg)
  end subroutine integrate_block

  recursive subroutine integrate(self, bound, integrals, options, problem)
    class(sbc_region), intent(in) :: self
    type(integrand), intent(in), target :: bound
    real(c_double), intent(inout) :: integrals(:)
    type(sbc_options), intent(in), optional :: options
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: own
    own = region_handle(self, problem)
    if (problem%ok()) call problem%take(sbc_integrate(own, options_handle(options), c_funloc(call_integrand), &
                                                      c_loc(bound), extent(shape(integrals)), integrals))
  end subroutine integrate
end module sbc_regions
