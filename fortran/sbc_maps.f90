! The contexts that objects keep: those of mapped patches, with their procedures, and those of level sets.
!
! The object holds the bytes of a context among its words. That cannot copy allocated components, so a context that
! has some lives on the heap instead. Every copy of the object uses it, as does every region that one trims, so it
! counts its users, who may be on different threads.
module sbc_maps
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int, c_int8_t, c_int32_t, c_int64_t, c_intptr_t, &
                                         c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: compiler_version
  use sbc_errors, only: outcome
  use sbc_lists, only: int32_of
  implicit none
  private
  public :: sbc_map, kept_map, describe_context, find_context, pin_maps, push_map, share_maps, drop_maps, call_map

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

  ! What the image holds of a patch, before the bytes of its context.
  type :: map_record
    procedure(sbc_map), pointer, nopass :: map
    class(*), pointer :: context
  end type map_record

  ! The length of a record in addresses. They are followed by the position of the one that must be aimed at the
  ! context's bytes, or 0, and by padding that aligns any type.
  integer, parameter :: n_addresses = storage_size(map_record(null(), null())) / storage_size(0_c_intptr_t)
  integer, parameter :: n_leading = 2 * (n_addresses / 2 + 1)

  ! One patch's context, if it is on the heap, which keeps those of its domain and of the earlier patches alive.
  type :: kept_map
    class(*), pointer :: context => null()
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

  interface
    subroutine c_free(block) bind(c, name="free")
      import :: c_ptr
      type(c_ptr), value :: block
    end subroutine c_free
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

  subroutine find_bytes(object, length, bytes)
    type(*), intent(in), target :: object
    integer(c_int64_t), intent(in) :: length
    integer(c_int8_t), pointer, intent(out) :: bytes(:)
    call c_f_pointer(c_loc(object), bytes, [length])
  end subroutine find_bytes

  ! In gfortran, storage_size misses the length of a polymorphic string.
  integer(c_int64_t) function length_in_bytes(context) result(length)
    class(*), intent(in) :: context
    integer, parameter :: wide = max(selected_char_kind('ISO_10646'), kind('a'))
    length = storage_size(context, c_int64_t) / 8
    select type (context)
    type is (character(*))
      length = len(context, c_int64_t)
    end select
    select type (context)
    type is (character(*, wide))
      length = len(context, c_int64_t) * (storage_size(wide_'a', c_int64_t) / 8)
    end select
  end function length_in_bytes

  ! The words for the object. If they cannot hold the context, they point to the copy `kept`, which the caller must keep.
  subroutine describe_context(context, words, kept, problem, map)
    class(*), intent(in), optional, target :: context
    integer(c_int64_t), allocatable, intent(out), target :: words(:)
    class(*), pointer, intent(out) :: kept
    type(outcome), intent(inout) :: problem
    procedure(sbc_map), optional :: map
    logical, target :: no_context
    type(map_record) :: record
    integer(c_int8_t), pointer :: given(:), copied(:), tail(:)
    integer(c_int64_t) :: length
    integer :: aimed, stat
    no_context = .false.
    record%map => null()
    if (present(map)) record%map => map
    record%context => no_context
    if (present(context)) record%context => context
    kept => null()
    allocate (kept, source=record%context, stat=stat)
    call problem%allocation(stat)
    if (stat /= 0) return
    length = length_in_bytes(kept)
    call find_bytes(record%context, length, given)
    call find_bytes(kept, length, copied)
    record%context => kept
    ! A copy has other bytes just if it has allocated components of its own.
    aimed = 0
    if (length > 0) then
      if (all(given == copied)) aimed = findloc(transfer(record, [0_c_intptr_t]), transfer(c_loc(copied), 0_c_intptr_t), 1)
    end if
    if (aimed == 0) length = 0
    allocate (words(n_leading + (length + 7) / 8 + 1), source=0_c_int64_t, stat=stat)
    call problem%allocation(stat)
    if (stat == 0) then
      words(:n_addresses) = int(transfer(record, [0_c_intptr_t]), c_int64_t)
      words(n_addresses + 1) = int(aimed, c_int64_t)
      call find_bytes(words(n_leading + 1), length, tail)
      tail = copied(:length)
    end if
    if (aimed > 0 .and. index(compiler_version(), 'GCC') == 1) then
      ! The bytes live on in the words, so a finaliser of the context must not run.
      call c_free(c_loc(copied))
      kept => null()
    else if (stat /= 0 .or. aimed > 0) then
      deallocate (kept)
    end if
  end subroutine describe_context

  ! The record in the words at this address, wherever they have been moved to.
  subroutine read_record(address, record)
    type(c_ptr), intent(in) :: address
    type(map_record), intent(inout) :: record
    integer(c_int64_t), pointer :: words(:)
    integer(c_intptr_t) :: addresses(n_addresses)
    call c_f_pointer(address, words, [n_leading + 1])
    addresses = int(words(:n_addresses), c_intptr_t)
    if (words(n_addresses + 1) > 0) addresses(words(n_addresses + 1)) = transfer(c_loc(words(n_leading + 1)), addresses(1))
    record = transfer(addresses, record)
  end subroutine read_record

  subroutine find_context(address, context)
    type(c_ptr), intent(in) :: address
    class(*), pointer, intent(out) :: context
    type(map_record) :: record
    call read_record(address, record)
    context => record%context
  end subroutine find_context

  ! Puts a new entry in front of a list. Returns false if memory is out.
  logical function push_map(maps, of_domain, context) result(has_room)
    type(kept_map), pointer, intent(inout) :: maps
    type(kept_map), pointer, intent(in) :: of_domain
    class(*), pointer, intent(in), optional :: context
    type(kept_map), pointer :: latest
    integer :: stat
    allocate (latest, stat=stat)
    has_room = stat == 0
    if (.not. has_room) return
    call need_success(mutex_init(latest%mutex, c_null_ptr))
    if (present(context)) latest%context => context
    latest%earlier => maps
    call share_maps(latest%of_domain, of_domain)
    maps => latest
  end function push_map

  subroutine share_maps(to, from)
    type(kept_map), pointer, intent(inout) :: to
    type(kept_map), pointer, intent(in) :: from
    if (associated(from)) then
      if (add_users(from, 1) < 2) error stop 'sbc_region: a region ended while another thread read it'
    end if
    call drop_maps(to)
    to => from
  end subroutine share_maps

  ! Keeps maps alive for the rest of a call, one of whose callbacks may end their region.
  subroutine pin_maps(maps, problem)
    type(kept_map), pointer, intent(in) :: maps
    type(outcome), intent(inout) :: problem
    type(kept_map), pointer :: pinned
    if (.not. associated(maps)) return
    pinned => null()
    call share_maps(pinned, maps)
    problem%pinned = c_loc(pinned)
    problem%unpin => unpin_maps
  end subroutine pin_maps

  subroutine unpin_maps(pinned)
    type(c_ptr), intent(in) :: pinned
    type(kept_map), pointer :: maps
    call c_f_pointer(pinned, maps)
    call drop_maps(maps)
  end subroutine unpin_maps

  recursive subroutine drop_maps(maps)
    type(kept_map), pointer, intent(inout) :: maps
    type(kept_map), pointer :: unused
    do while (associated(maps))
      if (add_users(maps, -1) > 0) exit
      unused => maps
      maps => unused%earlier
      call drop_maps(unused%of_domain)
      call need_success(mutex_destroy(unused%mutex))
      if (associated(unused%context)) deallocate (unused%context)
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
    type(map_record) :: kept
    integer :: q, stat
    call read_record(user, kept)
    stat = 0
    do q = 1, int(n_points)
      call kept%map(parameters(:, q), points(:, q), tangents(:, :, q), kept%context, stat)
      if (stat /= 0) exit
    end do
    code = int32_of(stat)
  end function call_map
end module sbc_maps
