! Smooth level sets. Each setter is the C function sbc_level_set_<name>.
module sbc_level_sets
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_funloc, c_int32_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_images, only: copy_image, free_image, image, image_handle, new_draft, store_draft
  use sbc_lists, only: corner_extents, extent, int32_of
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
    class(*), allocatable :: context
    integer(c_int32_t) :: dim = 0
    real(c_double) :: resolution = 0
  end type level_function

  type :: sbc_level_set
    private
    type(image) :: image
    ! It counts only while it has a context.
    type(level_function) :: own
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
    class(sbc_level_set), intent(inout), target :: to
    type(sbc_level_set), intent(in), target :: from
    class(*), pointer :: context
    type(outcome) :: problem
    call copy_image(to%image, from%image)
    if (allocated(from%own%context)) then
      context => from%own%context
      if (allocated(to%own%context)) then
        if (associated(context, to%own%context)) return
      end if
      call keep_function(to%own, from%own%dim, from%own%f, from%own%context, from%own%resolution, problem)
    else if (allocated(to%own%context)) then
      deallocate (to%own%context)
    end if
    call problem%report('assignment')
  end subroutine assign

  subroutine keep_function(own, dim, f, context, resolution, problem)
    type(level_function), intent(inout) :: own
    integer(c_int32_t), value :: dim
    procedure(sbc_level_procedure) :: f
    class(*), intent(in) :: context
    real(c_double), value :: resolution
    type(outcome), intent(inout) :: problem
    integer :: stat
    if (allocated(own%context)) deallocate (own%context)
    allocate (own%context, source=context, stat=stat)
    call problem%allocation(stat)
    own%f => f
    own%dim = dim
    own%resolution = resolution
  end subroutine keep_function

  ! Unsets the level set, and gives its memory back before it goes out of scope.
  impure elemental subroutine free(self)
    class(sbc_level_set), intent(inout) :: self
    call free_image(SBC_IMAGE_LEVEL_SET, self%image)
    if (allocated(self%own%context)) deallocate (self%own%context)
  end subroutine free

  type(c_ptr) function afresh(self, problem)
    class(sbc_level_set), intent(inout) :: self
    type(outcome), intent(inout) :: problem
    if (allocated(self%own%context)) deallocate (self%own%context)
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
    width = 0
    if (present(resolution)) width = resolution
    draft = afresh(self, problem)
    if (problem%ok()) call problem%take( &
      sbc_level_set_set_function(draft, int32_of(dim), c_funloc(call_level_function), c_null_ptr, width))
    call sbc_image_drop(SBC_IMAGE_LEVEL_SET, draft)
    self%image%head = 0
    if (problem%ok() .and. present(context)) then
      call keep_function(self%own, int32_of(dim), f, context, width, problem)
    else if (problem%ok()) then
      call keep_function(self%own, int32_of(dim), f, .false., width, problem)
    end if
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
    if (allocated(level_set%own%context)) then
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
    integer :: q, stat
    call c_f_pointer(user, own)
    stat = 0
    do q = 1, int(n_points)
      call own%f(points(:, q), values(q), gradients(:, q), int(cell), own%context, stat)
      if (stat /= 0) exit
    end do
    code = int32_of(stat)
  end function call_level_function
end module sbc_level_sets
