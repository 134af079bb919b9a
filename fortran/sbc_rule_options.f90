! Which rule is wanted. Each procedure is the C function sbc_options_<name>.
module sbc_rule_options
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_lists, only: extent, int32_of
  implicit none
  private
  public :: sbc_options, options_handle

  integer(c_int64_t), parameter :: sealed = 8313961998022636851_c_int64_t

  type :: sbc_options
    private
    ! The library's image comes after a seal, and counts only while both seals stand, as with sbc_images.
    integer(c_int64_t) :: seal = 0
    integer(c_int64_t), allocatable :: words(:)
  contains
    procedure :: reset, free => reset, set_degree, set_tolerance, set_scheme, set_space, set_center, handle
    procedure :: set_kernel_in_weights, set_radial, set_transfer
    procedure, private :: singular_set, singular_line, no_singularity
    procedure, private :: assign, set_max_points_32, set_max_points_64, set_order, set_orders_32, set_orders_64
    generic :: assignment(=) => assign
    generic :: set_max_points => set_max_points_32, set_max_points_64
    generic :: set_orders => set_order, set_orders_32, set_orders_64
    generic :: set_singularity => singular_set, singular_line, no_singularity
  end type sbc_options

contains

  subroutine assign(to, from)
    class(sbc_options), intent(inout) :: to
    type(sbc_options), intent(in) :: from
    type(outcome) :: problem
    if (.not. c_associated(options_handle(from))) then
      call to%reset()
    else if (c_associated(writable(to, problem))) then
      to%words(:) = from%words
    end if
    call problem%report('assignment')
  end subroutine assign

  ! NULL, which means the defaults, if the options are absent or were never set.
  type(c_ptr) function options_handle(options)
    type(sbc_options), intent(in), optional, target :: options
    options_handle = c_null_ptr
    if (.not. present(options)) return
    if (.not. allocated(options%words)) return
    if (options%seal == sealed .and. options%words(1) == sealed) options_handle = c_loc(options%words(2))
  end function options_handle

  type(c_ptr) function writable(self, problem)
    class(sbc_options), intent(inout) :: self
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: length
    integer :: stat
    writable = options_handle(self)
    if (c_associated(writable)) return
    length = sbc_image_options(0_c_int64_t)
    stat = 0
    if (.not. allocated(self%words)) allocate (self%words(1 + length), stat=stat)
    call problem%allocation(stat)
    if (stat /= 0) return
    length = sbc_image_options(length, self%words(2:))
    self%words(1) = sealed
    self%seal = sealed
    writable = options_handle(self)
  end function writable

  ! The C handle, for a function of sbc_c to read.
  type(c_ptr) function handle(self)
    class(sbc_options), intent(in) :: self
    handle = options_handle(self)
  end function handle

  impure elemental subroutine reset(self)
    class(sbc_options), intent(inout) :: self
    self%seal = 0
  end subroutine reset

  subroutine set_degree(self, degree, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer, intent(in) :: degree
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_degree(own, int32_of(degree)))
    call problem%report('sbc_options%set_degree', stat, errmsg)
  end subroutine set_degree

  subroutine set_tolerance(self, tolerance, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_tolerance(own, tolerance))
    call problem%report('sbc_options%set_tolerance', stat, errmsg)
  end subroutine set_tolerance

  subroutine set_scheme(self, scheme, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int32_t), intent(in) :: scheme
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_scheme(own, scheme))
    call problem%report('sbc_options%set_scheme', stat, errmsg)
  end subroutine set_scheme

  subroutine set_space(self, space, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int32_t), intent(in) :: space
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_space(own, space))
    call problem%report('sbc_options%set_space', stat, errmsg)
  end subroutine set_space

  subroutine set_max_points_32(self, max_points, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int32_t), intent(in) :: max_points
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%set_max_points(int(max_points, c_int64_t), stat, errmsg)
  end subroutine set_max_points_32

  subroutine set_max_points_64(self, max_points, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int64_t), intent(in) :: max_points
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_max_points(own, max_points))
    call problem%report('sbc_options%set_max_points', stat, errmsg)
  end subroutine set_max_points_64

  ! Without a center, the library chooses again.
  subroutine set_center(self, center, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    real(c_double), intent(in), optional :: center(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    integer(c_int32_t) :: dim
    dim = 0
    if (present(center)) dim = extent(shape(center))
    if (present(center) .and. dim == 0) call problem%fail('center is empty')
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_center(own, dim, center))
    call problem%report('sbc_options%set_center', stat, errmsg)
  end subroutine set_center

  ! The same order throughout; without one, the tensor rule is turned off.
  subroutine set_order(self, orders, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer, intent(in), optional :: orders
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: none(0)
    if (present(orders)) then
      call self%set_orders([int32_of(orders)], stat, errmsg)
    else
      call self%set_orders(none, stat, errmsg)
    end if
  end subroutine set_order

  subroutine set_orders_32(self, orders, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int32_t), intent(in) :: orders(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_orders(own, extent(shape(orders)), orders))
    call problem%report('sbc_options%set_orders', stat, errmsg)
  end subroutine set_orders_32

  subroutine set_orders_64(self, orders, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int64_t), intent(in) :: orders(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    integer(c_int32_t) :: narrowed(16)  ! more than the library takes
    integer :: k
    do k = 1, min(size(orders), size(narrowed))
      narrowed(k) = problem%narrow('orders', orders(k))
    end do
    if (problem%ok()) call self%set_orders(narrowed(:k - 1), stat, errmsg)
    if (.not. problem%ok()) call problem%report('sbc_options%set_orders', stat, errmsg)
  end subroutine set_orders_64

  ! A point, or the set through it that directions(dim, set_dim) span.
  subroutine singular_set(self, point, beta, directions, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    real(c_double), intent(in) :: point(:), beta
    real(c_double), intent(in), optional :: directions(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    integer(c_int32_t) :: set_dim
    set_dim = 0
    if (size(point) == 0) call problem%fail('point is empty')
    if (present(directions)) then
      call problem%need_shape('directions', shape(directions), [size(point), -1])
      set_dim = int32_of(size(directions, 2))
    end if
    own = writable(self, problem)
    if (problem%ok()) call problem%take( &
      sbc_options_set_singularity(own, extent(shape(point)), set_dim, point, directions, beta))
    call problem%report('sbc_options%set_singularity', stat, errmsg)
  end subroutine singular_set

  subroutine singular_line(self, point, beta, directions, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    real(c_double), intent(in) :: point(:), beta
    real(c_double), intent(in), target :: directions(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), pointer :: column(:, :)
    column(1:size(directions), 1:1) => directions
    call self%set_singularity(point, beta, column, stat, errmsg)
  end subroutine singular_line

  subroutine no_singularity(self, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_singularity(own, 0_c_int32_t, 0_c_int32_t, beta=0.0_c_double))
    call problem%report('sbc_options%set_singularity', stat, errmsg)
  end subroutine no_singularity

  subroutine set_kernel_in_weights(self, on, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    logical, intent(in) :: on
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_kernel_in_weights(own, merge(1_c_int32_t, 0_c_int32_t, on)))
    call problem%report('sbc_options%set_kernel_in_weights', stat, errmsg)
  end subroutine set_kernel_in_weights

  subroutine set_radial(self, family, alpha, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    integer(c_int32_t), intent(in) :: family
    real(c_double), intent(in) :: alpha
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_radial(own, family, alpha))
    call problem%report('sbc_options%set_radial', stat, errmsg)
  end subroutine set_radial

  subroutine set_transfer(self, on, stat, errmsg)
    class(sbc_options), intent(inout) :: self
    logical, intent(in) :: on
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self, problem)
    if (problem%ok()) call problem%take(sbc_options_set_transfer(own, merge(1_c_int32_t, 0_c_int32_t, on)))
    call problem%report('sbc_options%set_transfer', stat, errmsg)
  end subroutine set_transfer
end module sbc_rule_options
