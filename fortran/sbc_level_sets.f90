! Smooth level sets. Each setter is the C function sbc_level_set_<name>.
module sbc_level_sets
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_funloc, c_int32_t, c_int64_t, c_loc, &
                                         c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_handles, only: duplicate, holder, keep_maps, let_go, maps_of
  use sbc_images, only: copy_image, free_image, image, image_handle, new_draft, store_draft
  use sbc_lists, only: corner_extents, extent, int32_of
  use sbc_maps, only: describe_context, find_context, kept_map
  implicit none
  private
  public :: sbc_level_set, sbc_level_procedure, level_handles

  integer(c_int32_t), parameter :: highest_degree = 12

  abstract interface
    ! A level set's value and gradient(dim) at the point x(dim) of a mesh's cell, or of cell -1.
    ! Setting stat, which starts as 0, ends the calling procedure with an error.
    subroutine sbc_level_procedure(x, value, gradient, cell, context, stat)
      import :: c_double
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: value, gradient(:)
      integer, intent(in) :: cell
      class(*), intent(in) :: context
      integer, intent(inout) :: stat
    end subroutine sbc_level_procedure
  end interface

  ! The caller's own function. It moves with its level set, so the library is told its address for one call at a time.
  type :: level_function
    procedure(sbc_level_procedure), pointer, nopass :: f => null()
    ! The context. As a polymorphic component it would crash gfortran in OpenMP's firstprivate.
    integer(c_int64_t), allocatable :: words(:)
    integer(c_int32_t) :: dim = 0
    real(c_double) :: resolution = 0
  end type level_function

  type :: sbc_level_set
    private
    type(image) :: image
    type(level_function) :: own  ! it counts only while it has words
    type(holder) :: held  ! only for a context that the words cannot hold
  contains
    procedure :: set_polynomial, set_nodal, set_function, free
    procedure, private :: assign
    generic :: assignment(=) => assign
  end type sbc_level_set

  ! The C handles of a call's level sets, from `open` until `close`. The second is NULL if there is no psi.
  type :: level_handles
    type(c_ptr) :: of(2) = c_null_ptr, drafts(2) = c_null_ptr
  contains
    procedure :: open => open_handles, close => close_handles
  end type level_handles

contains

  subroutine assign(to, from)
    class(sbc_level_set), intent(inout) :: to
    type(sbc_level_set), intent(in) :: from
    call copy_image(to%image, from%image)
    call duplicate(to%held, from%held)
    ! After assigning an object to itself, gfortran reads the words that it had before, so they must stay in place.
    if (allocated(from%own%words)) then
      to%own%words = from%own%words
    else if (allocated(to%own%words)) then
      deallocate (to%own%words)
    end if
    to%own%f => from%own%f
    to%own%dim = from%own%dim
    to%own%resolution = from%own%resolution
  end subroutine assign

  subroutine drop_function(self)
    class(sbc_level_set), intent(inout) :: self
    if (allocated(self%own%words)) deallocate (self%own%words)
    call let_go(self%held)
  end subroutine drop_function

  ! Unsets the level set, and gives its memory back before it goes out of scope.
  impure elemental subroutine free(self)
    class(sbc_level_set), intent(inout) :: self
    call free_image(SBC_IMAGE_LEVEL_SET, self%image)
    call drop_function(self)
  end subroutine free

  type(c_ptr) function afresh(self, problem)
    class(sbc_level_set), intent(inout) :: self
    type(outcome), intent(inout) :: problem
    call drop_function(self)
    afresh = new_draft(SBC_IMAGE_LEVEL_SET, self%image, problem)
  end function afresh

  ! The number of coefficients gives the degree.
  subroutine set_polynomial(self, dim, coefficients, center, scale, stat, errmsg)
    class(sbc_level_set), intent(inout) :: self
    integer, intent(in) :: dim
    real(c_double), intent(in) :: coefficients(:)
    real(c_double), intent(in), optional :: center(:), scale
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: draft
    real(c_double) :: unit, origin(3)
    integer(c_int32_t) :: degree
    degree = 0
    origin = 0
    unit = 1
    if (present(scale)) unit = scale
    if (dim == 2 .or. dim == 3) then
      do while (int(sbc_monomial_count(int32_of(dim), degree)) < size(coefficients))
        if (degree > highest_degree) exit
        degree = degree + 1_c_int32_t
      end do
      call problem%need_shape('coefficients', shape(coefficients), [int(sbc_monomial_count(int32_of(dim), degree))])
      if (present(center)) call problem%need_shape('center', shape(center), [dim])
      if (present(center) .and. problem%ok()) origin(:dim) = center
    end if
    draft = afresh(self, problem)
    if (problem%ok()) call problem%take(sbc_level_set_set_polynomial(draft, int32_of(dim), degree, origin, unit, coefficients))
    call store_draft(SBC_IMAGE_LEVEL_SET, draft, self%image, problem)
    call problem%report('sbc_level_set%set_polynomial', stat, errmsg)
  end subroutine set_polynomial

  subroutine set_nodal(self, element, nodes, values, stat, errmsg)
    class(sbc_level_set), intent(inout) :: self
    integer(c_int32_t), intent(in) :: element
    real(c_double), intent(in) :: nodes(:, :), values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: draft
    integer :: extents(2)
    extents = corner_extents(element)
    call problem%need_shape('nodes', shape(nodes), [extents(1), size(values)])
    draft = afresh(self, problem)
    if (problem%ok()) call problem%take(sbc_level_set_set_nodal(draft, element, extent(shape(values)), nodes, values))
    call store_draft(SBC_IMAGE_LEVEL_SET, draft, self%image, problem)
    call problem%report('sbc_level_set%set_nodal', stat, errmsg)
  end subroutine set_nodal

  ! The level set keeps a copy of the context.
  subroutine set_function(self, dim, f, context, resolution, stat, errmsg)
    class(sbc_level_set), intent(inout) :: self
    integer, intent(in) :: dim
    procedure(sbc_level_procedure) :: f
    class(*), intent(in), optional :: context
    real(c_double), intent(in), optional :: resolution
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: draft
    real(c_double) :: width
    class(*), pointer :: kept
    type(kept_map), pointer :: no_domain
    width = 0
    if (present(resolution)) width = resolution
    draft = afresh(self, problem)
    if (problem%ok()) call problem%take( &
      sbc_level_set_set_function(draft, int32_of(dim), c_funloc(call_level_function), c_null_ptr, width))
    call sbc_image_drop(SBC_IMAGE_LEVEL_SET, draft)
    self%image%head = 0
    kept => null()
    no_domain => null()
    if (problem%ok()) call describe_context(context, self%own%words, kept, problem)
    if (associated(kept)) call keep_maps(self%held, no_domain, problem, kept)
    if (.not. problem%ok()) call drop_function(self)
    self%own%f => f
    self%own%dim = int32_of(dim)
    self%own%resolution = width
    call problem%report('sbc_level_set%set_function', stat, errmsg)
  end subroutine set_function

  ! The level sets must be targets in the caller.
  subroutine open_handles(self, phi, psi, problem)
    class(level_handles), intent(inout) :: self
    type(sbc_level_set), intent(in), target :: phi
    type(sbc_level_set), intent(in), optional, target :: psi
    type(outcome), intent(inout) :: problem
    call open_one(phi, 'phi is unset', self%of(1), self%drafts(1), problem)
    if (present(psi)) call open_one(psi, 'psi is unset', self%of(2), self%drafts(2), problem)
  end subroutine open_handles

  subroutine open_one(level_set, if_unset, handle, draft, problem)
    type(sbc_level_set), intent(in), target :: level_set
    character(*), intent(in) :: if_unset
    type(c_ptr), intent(inout) :: handle, draft
    type(outcome), intent(inout) :: problem
    type(image) :: none
    type(kept_map), pointer :: unless_stale
    if (allocated(level_set%own%words)) then
      unless_stale => maps_of(level_set%held, problem)
      draft = new_draft(SBC_IMAGE_LEVEL_SET, none, problem)
      if (problem%ok()) call problem%take(sbc_level_set_set_function( &
        draft, level_set%own%dim, c_funloc(call_level_function), c_loc(level_set%own), level_set%own%resolution))
      handle = draft
    else
      handle = image_handle(level_set%image)
      if (.not. c_associated(handle)) call problem%fail(if_unset)
    end if
  end subroutine open_one

  subroutine close_handles(self)
    class(level_handles), intent(in) :: self
    call sbc_image_drop(SBC_IMAGE_LEVEL_SET, self%drafts(1))
    call sbc_image_drop(SBC_IMAGE_LEVEL_SET, self%drafts(2))
  end subroutine close_handles

  recursive function call_level_function(dim, n_points, points, values, gradients, cell, user) result(code) bind(c, name="")
    integer(c_int32_t), value :: dim, n_points, cell
    real(c_double), intent(in) :: points(dim, n_points)
    real(c_double), intent(out) :: values(n_points), gradients(dim, n_points)
    type(c_ptr), value :: user
    integer(c_int32_t) :: code
    type(level_function), pointer :: own
    class(*), pointer :: context
    integer :: q, stat
    call c_f_pointer(user, own)
    call find_context(c_loc(own%words), context)
    stat = 0
    do q = 1, int(n_points)
      call own%f(points(:, q), values(q), gradients(:, q), int(cell), context, stat)
      if (stat /= 0) exit
    end do
    code = int32_of(stat)
  end function call_level_function
end module sbc_level_sets
