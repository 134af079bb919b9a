! Ownership of what no image holds: a mesh, and the contexts of maps that have allocated components.
!
! Fortran duplicates objects behind a type's back: in array statements, sourced allocation, firstprivate and
! temporaries. So a holder owns its contents only at the address where it was made. A duplicate never frees them,
! reads them only while the owner's stamp is unchanged, and takes a copy before it writes.
module sbc_handles
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int64_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_maps, only: drop_maps, kept_map, push_map, share_maps
  implicit none
  private
  public :: holder, readable, writable, maps_of, keep_maps, duplicate

  ! Held as an allocatable component, which keeps its address when its object is moved or returned.
  type :: holder
    private
    type(c_ptr) :: mesh = c_null_ptr, home = c_null_ptr
    type(kept_map), pointer :: maps => null()
    integer(c_int64_t), pointer :: stamp => null()
    integer(c_int64_t) :: seen = 0
  contains
    final :: release
  end type holder

contains

  logical function is_stale(held)
    type(holder), intent(in) :: held
    is_stale = .false.
    if (associated(held%stamp)) is_stale = held%stamp /= held%seen
  end function is_stale

  ! The address alone would not tell: a duplicate may be put where its original was before it ended.
  logical function owns(held)
    type(holder), intent(in), target :: held
    owns = c_associated(held%home, c_loc(held))
    if (owns) owns = .not. is_stale(held)
  end function owns

  impure elemental subroutine release(held)
    type(holder), intent(inout) :: held
    if (owns(held)) then
      call sbc_stamp_free(held%stamp)
      call sbc_mesh_free(held%mesh)
      call drop_maps(held%maps)
    end if
    held%maps => null()
    held%stamp => null()
    held%mesh = c_null_ptr
    held%home = c_null_ptr
  end subroutine release

  logical function can_read(held, problem)
    type(holder), allocatable, intent(in) :: held
    type(outcome), intent(inout) :: problem
    can_read = allocated(held)
    if (can_read) can_read = .not. is_stale(held)
    if (allocated(held) .and. .not. can_read) &
      call problem%fail('a mesh, or the allocated context of a map, was duplicated without assignment, as by an '// &
                        'array statement or source=, and its original has since changed or ended; copy each with = instead')
  end function can_read

  ! The mesh to read, which is NULL if it was never set.
  type(c_ptr) function readable(held, problem)
    type(holder), allocatable, intent(in) :: held
    type(outcome), intent(inout) :: problem
    readable = c_null_ptr
    if (can_read(held, problem)) readable = held%mesh
  end function readable

  function maps_of(held, problem) result(maps)
    type(holder), allocatable, intent(in) :: held
    type(outcome), intent(inout) :: problem
    type(kept_map), pointer :: maps
    maps => null()
    if (can_read(held, problem)) maps => held%maps
  end function maps_of

  ! Makes the holder an owner, of a copy of what it could read. Returns false if memory is out.
  logical function take_over(held, problem)
    type(holder), allocatable, intent(inout), target :: held
    type(outcome), intent(inout) :: problem
    type(holder), allocatable :: own
    type(outcome) :: stale
    take_over = .false.
    if (allocated(held)) take_over = owns(held)
    if (take_over) return
    call create(own, readable(held, stale), maps_of(held, stale), problem)
    take_over = allocated(own)
    if (take_over) call move_alloc(own, held)
  end function take_over

  ! An owner of copies of a mesh and of maps, either of which may be null. It is unallocated after a failure.
  subroutine create(held, mesh, maps, problem)
    type(holder), allocatable, intent(inout), target :: held
    type(c_ptr), intent(in) :: mesh
    type(kept_map), pointer, intent(in) :: maps
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: stamp
    integer :: stat
    allocate (held, stat=stat)
    call problem%allocation(stat)
    if (stat /= 0) return
    stamp = sbc_stamp_new()
    if (c_associated(stamp)) then
      call c_f_pointer(stamp, held%stamp)
      held%seen = held%stamp
      held%home = c_loc(held)
      call share_maps(held%maps, maps)
      if (c_associated(mesh)) held%mesh = sbc_mesh_new()
    end if
    if (.not. c_associated(stamp) .or. (c_associated(mesh) .neqv. c_associated(held%mesh))) call problem%allocation(1)
    if (problem%ok() .and. c_associated(mesh)) call problem%take(sbc_mesh_copy(held%mesh, mesh))
    if (.not. problem%ok()) deallocate (held)
  end subroutine create

  ! The mesh to change, which is made if need be.
  type(c_ptr) function writable(held, problem)
    type(holder), allocatable, intent(inout) :: held
    type(outcome), intent(inout) :: problem
    writable = c_null_ptr
    if (.not. take_over(held, problem)) return
    if (.not. c_associated(held%mesh)) held%mesh = sbc_mesh_new()
    if (.not. c_associated(held%mesh)) call problem%allocation(1)
    held%stamp = held%stamp + 1
    held%seen = held%stamp
    writable = held%mesh
  end function writable

  ! Keeps the contexts of a domain alive, and takes a further one.
  subroutine keep_maps(held, of_domain, problem, context)
    type(holder), allocatable, intent(inout) :: held
    type(kept_map), pointer, intent(in) :: of_domain
    type(outcome), intent(inout) :: problem
    class(*), pointer, intent(inout), optional :: context
    if (take_over(held, problem)) then
      if (push_map(held%maps, of_domain, context)) return
    end if
    call problem%allocation(1)
    if (.not. present(context)) return
    if (associated(context)) deallocate (context)
  end subroutine keep_maps

  ! Assignment, which has no way to report a failure but to stop.
  subroutine duplicate(to, from)
    type(holder), allocatable, intent(inout), target :: to
    type(holder), allocatable, intent(in), target :: from
    type(holder), allocatable :: copy
    type(holder), pointer :: left
    type(outcome) :: problem
    ! After assigning an object to itself, gfortran reads the holder that it had before.
    if (allocated(to) .and. allocated(from)) then
      left => to
      if (associated(left, from)) return
    end if
    if (can_read(from, problem)) call create(copy, from%mesh, from%maps, problem)
    call problem%report('assignment')
    call move_alloc(copy, to)
  end subroutine duplicate
end module sbc_handles
