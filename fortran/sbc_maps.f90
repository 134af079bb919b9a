! The procedures and contexts of mapped patches.
!
! The C library keeps a patch's `user` pointer in every copy of the region, and in every region that this one
! trims. So a map lives on the heap and counts its users, who may be on different threads.
module sbc_maps
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int, c_int32_t, c_int64_t, c_null_ptr, c_ptr
  implicit none
  private
  public :: sbc_map, kept_map, push_map, share_maps, drop_maps, call_map

  abstract interface
    ! The point x(dim) of a patch at the parameters t(dim - 1), and its tangents(dim, dim - 1).
    ! Setting stat, which starts as 0, ends the calling procedure with an error.
    subroutine sbc_map(t, x, tangents, context, stat)
      import :: c_double
      real(c_double), intent(in) :: t(:)
      real(c_double), intent(out) :: x(:), tangents(:, :)
      class(*), intent(in) :: context
      integer, intent(inout) :: stat
    end subroutine sbc_map
  end interface

  ! One patch's map, if it has one, which keeps the maps of its domain and of the earlier patches alive.
  type :: kept_map
    procedure(sbc_map), pointer, nopass :: map => null()
    class(*), allocatable :: context
    type(kept_map), pointer :: earlier => null(), of_domain => null()
    integer(c_int64_t) :: users = 1
    integer(c_int64_t) :: mutex(16) = 0 ! twice the largest pthread_mutex_t
  end type kept_map

  ! Fortran has no lock of its own for threads, and the host's may not be OpenMP's.
  interface
    integer(c_int) function mutex_init(mutex, attributes) bind(c, name="pthread_mutex_init")
      import :: c_int, c_int64_t, c_ptr
      integer(c_int64_t), intent(inout) :: mutex(*)
      type(c_ptr), value :: attributes
    end function mutex_init

    integer(c_int) function mutex_lock(mutex) bind(c, name="pthread_mutex_lock")
      import :: c_int, c_int64_t
      integer(c_int64_t), intent(inout) :: mutex(*)
    end function mutex_lock

    integer(c_int) function mutex_unlock(mutex) bind(c, name="pthread_mutex_unlock")
      import :: c_int, c_int64_t
      integer(c_int64_t), intent(inout) :: mutex(*)
    end function mutex_unlock

    integer(c_int) function mutex_destroy(mutex) bind(c, name="pthread_mutex_destroy")
      import :: c_int, c_int64_t
      integer(c_int64_t), intent(inout) :: mutex(*)
    end function mutex_destroy
  end interface

contains

  subroutine need_success(code)
    integer(c_int), intent(in) :: code
    if (code /= 0) error stop 'sbc_region: the lock of a mapped patch failed'
  end subroutine need_success

  ! Gives the new count.
  integer(c_int64_t) function add_users(kept, change) result(users)
    type(kept_map), pointer, intent(in) :: kept
    integer, intent(in) :: change
    integer(c_int64_t), pointer, volatile :: counter
    counter => kept%users
    call need_success(mutex_lock(kept%mutex))
    users = counter + int(change, c_int64_t)
    counter = users
    call need_success(mutex_unlock(kept%mutex))
  end function add_users

  ! Puts a new entry, as yet without a map, in front of a list.
  subroutine push_map(maps, of_domain)
    type(kept_map), pointer, intent(inout) :: maps
    type(kept_map), pointer, intent(in) :: of_domain
    type(kept_map), pointer :: latest
    allocate (latest)
    call need_success(mutex_init(latest%mutex, c_null_ptr))
    latest%earlier => maps
    call share_maps(latest%of_domain, of_domain)
    maps => latest
  end subroutine push_map

  subroutine share_maps(to, from)
    type(kept_map), pointer, intent(inout) :: to
    type(kept_map), pointer, intent(in) :: from
    if (associated(from)) then
      if (add_users(from, 1) < 2) error stop 'sbc_region: a region ended while another thread read it'
    end if
    call drop_maps(to)
    to => from
  end subroutine share_maps

  recursive subroutine drop_maps(maps)
    type(kept_map), pointer, intent(inout) :: maps
    type(kept_map), pointer :: unused
    do while (associated(maps))
      if (add_users(maps, -1) > 0) exit
      unused => maps
      maps => unused%earlier
      call drop_maps(unused%of_domain)
      call need_success(mutex_destroy(unused%mutex))
      deallocate (unused)
    end do
    maps => null()
  end subroutine drop_maps

  recursive function call_map(dim, n_points, parameters, points, tangents, user) result(code) bind(c, name="")
    integer(c_int32_t), value :: dim, n_points
    real(c_double), intent(in) :: parameters(dim - 1, n_points)
    real(c_double), intent(out) :: points(dim, n_points), tangents(dim, dim - 1, n_points)
    type(c_ptr), value :: user
    integer(c_int32_t) :: code
    type(kept_map), pointer :: kept
    integer :: q, stat
    call c_f_pointer(user, kept)
    stat = 0
    do q = 1, int(n_points)
      call kept%map(parameters(:, q), points(:, q), tangents(:, :, q), kept%context, stat)
      if (stat /= 0) exit
    end do
    code = int(max(-999999999, min(999999999, stat)), c_int32_t)
  end function call_map
end module sbc_maps
