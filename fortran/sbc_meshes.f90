! Many cells, prepared once. Each procedure is the C function sbc_mesh_<name>.
!
! A call takes `count` cells from `first`. They default to the first cell and to all that follow.
module sbc_meshes
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_funloc, c_int32_t, c_int64_t, c_loc, c_ptr
  use sbc_c
  use sbc_callbacks, only: call_integrand, integrand, sbc_block_function, sbc_function
  use sbc_errors, only: outcome
  use sbc_handles, only: duplicate, holder, let_go, readable, writable
  use sbc_lists, only: corner_extents, extent, flags_for, int32_of, is_true, lists
  use sbc_reference, only: sbc_n_monomials
  use sbc_rule_options, only: options_handle, sbc_options
  implicit none
  private
  public :: sbc_mesh, selection, select_from

  type :: sbc_mesh
    private
    type(holder) :: held
    integer :: n_axes = 0, base = 1, cell_count = 0, face_count = 0
  contains
    procedure :: set_threads, dim => dimension_of, n_cells, n_faces, statuses => statuses_of, geometry, moments, handle, free
    procedure, private :: polygons_packed_32, polygons_packed_64, polygons_padded_32, polygons_padded_64
    procedure, private :: polyhedra_packed_32, polyhedra_packed_64, polyhedra_padded_32, polyhedra_padded_64
    procedure, private :: alike_packed_32, alike_packed_64, alike_padded_32, alike_padded_64
    procedure, private :: mixed_packed_32, mixed_packed_64, mixed_padded_32, mixed_padded_64
    procedure, private :: assign, integrate_function, integrate_block
    procedure, private :: signs_packed, signs_padded
    generic :: signs => signs_packed, signs_padded
    generic :: assignment(=) => assign
    generic :: set_polygons => polygons_packed_32, polygons_packed_64, polygons_padded_32, polygons_padded_64
    generic :: set_polyhedra => polyhedra_packed_32, polyhedra_packed_64, polyhedra_padded_32, polyhedra_padded_64
    generic :: set_elements => alike_packed_32, alike_packed_64, alike_padded_32, alike_padded_64, &
                               mixed_packed_32, mixed_packed_64, mixed_padded_32, mixed_padded_64
    generic :: integrate => integrate_function, integrate_block
  end type sbc_mesh

  ! Some cells or faces of a mesh, as the C interface takes them.
  type :: selection
    type(c_ptr) :: mesh
    integer(c_int32_t) :: first, count
  end type selection

contains

  ! For scalars only, as with the other types: gfortran mishandles an elemental assignment.
  subroutine assign(to, from)
    class(sbc_mesh), intent(inout) :: to
    type(sbc_mesh), intent(in) :: from
    call duplicate(to%held, from%held)
    call describe(to, from%n_axes, from%base, from%cell_count, from%face_count)
  end subroutine assign

  ! Gives the memory back before the mesh goes out of scope.
  impure elemental subroutine free(self)
    class(sbc_mesh), intent(inout) :: self
    call let_go(self%held)
    call describe(self, 0, 1, 0, 0)
  end subroutine free

  subroutine describe(self, dim, base, cell_count, face_count)
    class(sbc_mesh), intent(inout) :: self
    integer, value :: dim, base, cell_count, face_count
    self%n_axes = dim
    self%base = base
    self%cell_count = cell_count
    self%face_count = face_count
  end subroutine describe

  ! The C handle, for a function of sbc_c to read.
  type(c_ptr) function handle(self)
    class(sbc_mesh), intent(in) :: self
    type(outcome) :: problem
    handle = readable(self%held, problem)
    call problem%report('sbc_mesh%handle')
  end function handle

  pure integer function dimension_of(self)
    class(sbc_mesh), intent(in) :: self
    dimension_of = self%n_axes
  end function dimension_of

  pure integer function n_cells(self)
    class(sbc_mesh), intent(in) :: self
    n_cells = self%cell_count
  end function n_cells

  pure integer function n_faces(self)
    class(sbc_mesh), intent(in) :: self
    n_faces = self%face_count
  end function n_faces

  type(selection) function select_from(mesh, total, first, count, problem) result(chosen)
    type(sbc_mesh), intent(in) :: mesh
    integer, intent(in) :: total
    integer, intent(in), optional :: first, count
    type(outcome), intent(inout) :: problem
    chosen%mesh = readable(mesh%held, problem)
    if (mesh%n_axes == 0 .or. .not. c_associated(chosen%mesh)) call problem%fail('the mesh is unset')
    chosen%first = int32_of(mesh%base)
    if (present(first)) chosen%first = int32_of(first)
    chosen%count = int32_of(max(0, total + mesh%base - max(mesh%base, int(chosen%first))))
    if (present(count)) chosen%count = int32_of(count)
  end function select_from

  subroutine set_threads(self, n_threads, stat, errmsg)
    class(sbc_mesh), intent(inout) :: self
    integer, intent(in) :: n_threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = readable(self%held, problem)
    if (problem%ok()) own = writable(self%held, problem)
    if (problem%ok()) call problem%take(sbc_mesh_set_threads(own, int32_of(n_threads)))
    call problem%report('sbc_mesh%set_threads', stat, errmsg)
  end subroutine set_threads

  subroutine polygons_packed_32(self, xy, cells, counts, offsets, zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: cells(:)
    include 'sbc_polygons.inc'
  end subroutine polygons_packed_32

  subroutine polygons_packed_64(self, xy, cells, counts, offsets, zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int64_t), intent(in) :: cells(:)
    include 'sbc_polygons.inc'
  end subroutine polygons_packed_64

  subroutine polygons_padded_32(self, xy, cells, counts, offsets, zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: cells(:, :)
    include 'sbc_polygons.inc'
  end subroutine polygons_padded_32

  subroutine polygons_padded_64(self, xy, cells, counts, offsets, zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int64_t), intent(in) :: cells(:, :)
    include 'sbc_polygons.inc'
  end subroutine polygons_padded_64

  subroutine polyhedra_packed_32(self, xyz, faces, cells, face_counts, cell_counts, face_offsets, cell_offsets, &
                                 zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: faces(:), cells(:)
    include 'sbc_polyhedra.inc'
  end subroutine polyhedra_packed_32

  subroutine polyhedra_packed_64(self, xyz, faces, cells, face_counts, cell_counts, face_offsets, cell_offsets, &
                                 zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int64_t), intent(in) :: faces(:), cells(:)
    include 'sbc_polyhedra.inc'
  end subroutine polyhedra_packed_64

  subroutine polyhedra_padded_32(self, xyz, faces, cells, face_counts, cell_counts, face_offsets, cell_offsets, &
                                 zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: faces(:, :), cells(:, :)
    include 'sbc_polyhedra.inc'
  end subroutine polyhedra_padded_32

  subroutine polyhedra_padded_64(self, xyz, faces, cells, face_counts, cell_counts, face_offsets, cell_offsets, &
                                 zero_based, as_given, stat, errmsg, skip_bad)
    integer(c_int64_t), intent(in) :: faces(:, :), cells(:, :)
    include 'sbc_polyhedra.inc'
  end subroutine polyhedra_padded_64

  subroutine alike_packed_32(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes
    integer(c_int32_t), intent(in) :: cells(:)
    include 'sbc_elements.inc'
  end subroutine alike_packed_32

  subroutine alike_packed_64(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes
    integer(c_int64_t), intent(in) :: cells(:)
    include 'sbc_elements.inc'
  end subroutine alike_packed_64

  subroutine alike_padded_32(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes
    integer(c_int32_t), intent(in) :: cells(:, :)
    include 'sbc_elements.inc'
  end subroutine alike_padded_32

  subroutine alike_padded_64(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes
    integer(c_int64_t), intent(in) :: cells(:, :)
    include 'sbc_elements.inc'
  end subroutine alike_padded_64

  subroutine mixed_packed_32(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes(:)
    integer(c_int32_t), intent(in) :: cells(:)
    include 'sbc_elements.inc'
  end subroutine mixed_packed_32

  subroutine mixed_packed_64(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes(:)
    integer(c_int64_t), intent(in) :: cells(:)
    include 'sbc_elements.inc'
  end subroutine mixed_packed_64

  subroutine mixed_padded_32(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes(:)
    integer(c_int32_t), intent(in) :: cells(:, :)
    include 'sbc_elements.inc'
  end subroutine mixed_padded_32

  subroutine mixed_padded_64(self, x, shapes, cells, counts, offsets, zero_based, stat, errmsg, skip_bad)
    integer(c_int32_t), intent(in) :: shapes(:)
    integer(c_int64_t), intent(in) :: cells(:, :)
    include 'sbc_elements.inc'
  end subroutine mixed_padded_64

  ! A shape that is unknown has none.
  pure integer(c_int32_t) function n_corners(element)
    integer(c_int32_t), intent(in) :: element
    integer :: extents(2)
    extents = corner_extents(element)
    n_corners = int32_of(max(0, extents(2)))
  end function n_corners

  ! The length of each cell's list, where `total` numbers are corners only.
  subroutine count_corners(shapes, total, counts, problem)
    integer(c_int32_t), intent(in) :: shapes(:)
    integer(c_int64_t), intent(in) :: total
    integer(c_int32_t), allocatable, intent(out) :: counts(:)
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: k, n
    integer :: failed
    n = size(shapes, kind=c_int64_t)
    if (n == 1) n = total / max(1_c_int64_t, int(n_corners(shapes(1)), c_int64_t))
    allocate (counts(n), stat=failed)
    call problem%allocation(failed)
    if (failed /= 0) return
    do k = 1, n
      counts(k) = n_corners(shapes(min(k, size(shapes, kind=c_int64_t))))
    end do
    if (all(counts > 0) .and. sum(int(counts, c_int64_t)) /= total) &
      call problem%fail('cells does not hold just the corners of its shapes; pass counts or offsets')
  end subroutine count_corners

  ! Elements if there are shapes, polyhedra if there are faces, else polygons.
  subroutine fill(self, x, cells, zero_based, as_given, skip_bad, problem, faces, shapes)
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: x(:, :)
    type(lists), intent(in) :: cells
    logical, intent(in), optional :: zero_based, as_given, skip_bad
    type(outcome), intent(inout) :: problem
    type(lists), intent(in), optional :: faces
    integer(c_int32_t), intent(in), optional :: shapes(:)
    type(c_ptr) :: own
    integer(c_int32_t) :: flags
    integer :: dim
    logical :: is_tried
    dim = merge(3, 2, present(faces))
    flags = flags_for(zero_based, as_given)
    if (is_true(skip_bad)) flags = ior(flags, SBC_SKIP_BAD)
    if (present(shapes)) dim = size(x, 1)
    if (.not. present(shapes)) call problem%need_shape('xyz'(:dim), shape(x), [dim, -1])
    own = writable(self%held, problem)
    is_tried = problem%ok()
    if (problem%ok() .and. present(faces)) then
      call problem%take(sbc_mesh_set_polyhedra(own, extent(shape(x)), x, faces%n, faces%offsets, faces%items, &
                                               cells%n, cells%offsets, cells%items, flags))
    else if (problem%ok() .and. present(shapes)) then
      call problem%take(sbc_mesh_set_elements(own, int32_of(dim), extent(shape(x)), x, cells%n, extent(shape(shapes)), &
                                              shapes, cells%offsets, cells%items, flags))
    else if (problem%ok()) then
      call problem%take(sbc_mesh_set_polygons(own, extent(shape(x)), x, cells%n, cells%offsets, cells%items, flags))
    end if
    ! A mesh that its own integrand tries to refill stays as it is.
    if (is_tried .and. .not. problem%ok()) then
      if (sbc_mesh_geometry(own, int32_of(self%base), 0_c_int32_t) == SBC_OK) return
    end if
    call describe(self, 0, 1, 0, 0)
    if (.not. problem%ok()) return
    call describe(self, dim, merge(0, 1, is_true(zero_based)), int(cells%n), 0)
    if (present(faces)) self%face_count = int(faces%n)
  end subroutine fill

  ! statuses(count): SBC_OK, or the status for which skip_bad skipped the cell.
  subroutine statuses_of(self, statuses, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    integer, intent(inout) :: statuses(:)
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    integer(c_int32_t), allocatable :: narrow(:)
    integer :: failed
    cells = select_from(self, self%cell_count, first, count, problem)
    call problem%need_shape('statuses', shape(statuses), [int(cells%count)])
    allocate (narrow(size(statuses)), stat=failed)
    call problem%allocation(failed)
    if (problem%ok()) call problem%take(sbc_mesh_statuses(cells%mesh, cells%first, cells%count, narrow))
    if (problem%ok()) statuses = int(narrow)
    call problem%report('sbc_mesh%statuses', stat, errmsg)
  end subroutine statuses_of

  ! signs(:) has an entry for each edge or face of each cell in turn.
  subroutine signs_packed(self, signs, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    integer, intent(inout) :: signs(:)
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    integer(c_int32_t), allocatable :: found(:)
    cells = select_from(self, self%cell_count, first, count, problem)
    call find_signs(cells, found, problem)
    if (problem%ok()) call problem%need_shape('signs', shape(signs), shape(found))
    if (problem%ok()) signs = int(found)
    call problem%report('sbc_mesh%signs', stat, errmsg)
  end subroutine signs_packed

  ! signs(max_n, count), padded with zeros.
  subroutine signs_padded(self, signs, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    integer, intent(inout) :: signs(:, :)
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    integer(c_int32_t), allocatable :: found(:)
    integer(c_int32_t) :: k
    cells = select_from(self, self%cell_count, first, count, problem)
    call problem%need_shape('signs', shape(signs), [-1, int(cells%count)])
    do k = 1, cells%count
      call find_signs(selection(cells%mesh, cells%first + (k - 1_c_int32_t), 1_c_int32_t), found, problem)
      if (problem%ok()) call problem%need_shape('signs', shape(signs), [max(size(signs, 1), size(found)), -1])
      if (.not. problem%ok()) exit
      signs(:, k) = 0
      signs(:size(found), k) = int(found)
    end do
    call problem%report('sbc_mesh%signs', stat, errmsg)
  end subroutine signs_padded

  subroutine find_signs(cells, found, problem)
    type(selection), intent(in) :: cells
    integer(c_int32_t), allocatable, intent(out) :: found(:)
    type(outcome), intent(inout) :: problem
    integer(c_int32_t) :: n_signs(1)
    integer :: failed
    if (problem%ok()) call problem%take(sbc_mesh_sign_count(cells%mesh, cells%first, cells%count, n_signs))
    if (.not. problem%ok()) return
    allocate (found(n_signs(1)), stat=failed)
    call problem%allocation(failed)
    if (problem%ok()) call problem%take(sbc_mesh_signs(cells%mesh, cells%first, cells%count, found))
  end subroutine find_signs

  ! measures(count), centroids(dim, count), diameters(count)
  subroutine geometry(self, measures, centroids, diameters, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    real(c_double), intent(inout), optional :: measures(:), centroids(:, :), diameters(:)
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    cells = select_from(self, self%cell_count, first, count, problem)
    if (present(measures)) call problem%need_shape('measures', shape(measures), [int(cells%count)])
    if (present(centroids)) call problem%need_shape('centroids', shape(centroids), [self%n_axes, int(cells%count)])
    if (present(diameters)) call problem%need_shape('diameters', shape(diameters), [int(cells%count)])
    if (problem%ok()) &
      call problem%take(sbc_mesh_geometry(cells%mesh, cells%first, cells%count, measures, centroids, diameters))
    call problem%report('sbc_mesh%geometry', stat, errmsg)
  end subroutine geometry

  ! values(n_monomials, count), centers(dim, count), scales(count)
  subroutine moments(self, degree, values, centers, scales, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    integer, intent(in) :: degree
    real(c_double), intent(inout) :: values(:, :)
    real(c_double), intent(in), optional :: centers(:, :), scales(:)
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    cells = select_from(self, self%cell_count, first, count, problem)
    call problem%need_shape('values', shape(values), [sbc_n_monomials(self%n_axes, degree), int(cells%count)])
    if (present(centers)) call problem%need_shape('centers', shape(centers), [self%n_axes, int(cells%count)])
    if (present(scales)) call problem%need_shape('scales', shape(scales), [int(cells%count)])
    if (problem%ok()) call problem%take( &
      sbc_mesh_moments(cells%mesh, cells%first, cells%count, int32_of(degree), centers, scales, values))
    call problem%report('sbc_mesh%moments', stat, errmsg)
  end subroutine moments

  ! integrals(count)
  recursive subroutine integrate_function(self, f, integrals, options, context, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    procedure(sbc_function) :: f
    real(c_double), intent(inout) :: integrals(:)
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(integrand), target :: bound
    bound%at_point => f
    if (present(context)) bound%context => context
    call integrate(self, bound, shape(integrals), integrals, options, first, count, stat, errmsg)
  end subroutine integrate_function

  ! integrals(n_values, count)
  recursive subroutine integrate_block(self, f, integrals, options, context, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    procedure(sbc_block_function) :: f
    real(c_double), intent(inout) :: integrals(:, :)
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(integrand), target :: bound
    bound%at_block => f
    if (present(context)) bound%context => context
    call integrate(self, bound, shape(integrals), integrals, options, first, count, stat, errmsg)
  end subroutine integrate_block

  recursive subroutine integrate(self, bound, extents, integrals, options, first, count, stat, errmsg)
    class(sbc_mesh), intent(in) :: self
    type(integrand), intent(in), target :: bound
    integer, intent(in) :: extents(:)
    real(c_double), intent(inout) :: integrals(*)
    type(sbc_options), intent(in), optional :: options
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: cells
    type(c_ptr) :: wanted
    integer :: last, wanted_shape(2)
    last = size(extents)
    cells = select_from(self, self%cell_count, first, count, problem)
    wanted = options_handle(options)
    wanted_shape = [-1, int(cells%count)]
    call problem%need_shape('integrals', extents, wanted_shape(3 - last:))
    if (problem%ok()) call problem%take(sbc_mesh_integrate(cells%mesh, cells%first, cells%count, wanted, &
      c_funloc(call_integrand), c_loc(bound), int32_of(product(extents(:last - 1))), integrals))
    call problem%report('sbc_mesh%integrate', stat, errmsg)
  end subroutine integrate
end module sbc_meshes
