! Ownership of C handles.
!
! Fortran duplicates objects behind a type's back: in array constructors, sourced allocation, firstprivate
! and temporaries. So a holder owns its handle only at the address where it was made. A duplicate never
! frees it, reads it only while the owner's stamp is unchanged, and takes a copy before it writes.
module sbc_handles
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_maps, only: drop_maps, kept_map, share_maps
  implicit none
  private
  public :: holder, readable, writable, duplicate

  integer, parameter, public :: a_region = 1, a_mesh = 2, some_options = 3, a_rule = 4

  ! Held as an allocatable component, which keeps its address when its object is moved or returned.
  type :: holder
    private
    integer :: species = 0
    type(c_ptr) :: handle = c_null_ptr, home = c_null_ptr
    integer(c_int64_t), pointer :: stamp => null()
    integer(c_int64_t) :: seen = 0
    type(kept_map), pointer, public :: maps => null() ! what a region's mapped patches point to
  contains
    final :: release
  end type holder

contains

  logical function owns(held)
    type(holder), intent(in), target :: held
    owns = c_associated(held%home, c_loc(held))
  end function owns

  impure elemental subroutine release(held)
    type(holder), intent(inout) :: held
    if (owns(held)) then
      call sbc_stamp_free(held%stamp)
      select case (held%species)
      case (a_region); call sbc_region_free(held%handle)
      case (a_mesh); call sbc_mesh_free(held%handle)
      case (some_options); call sbc_options_free(held%handle)
      case (a_rule); call sbc_rule_free(held%handle)
      end select
      call drop_maps(held%maps)
    end if
    held%maps => null()
    held%handle = c_null_ptr
    held%home = c_null_ptr
  end subroutine release

  ! The handle to read, which is NULL if the object was never set.
  type(c_ptr) function readable(held, problem)
    type(holder), allocatable, intent(in) :: held
    type(outcome), intent(inout) :: problem
    readable = c_null_ptr
    if (.not. allocated(held)) return
    if (.not. c_associated(held%handle)) return
    if (held%stamp == held%seen) then
      readable = held%handle
    else
      call problem%fail('an object was duplicated without assignment, as by source= or firstprivate, '// &
                        'and its original has since changed or ended; copy it with = instead')
    end if
  end function readable

  ! The handle to change, which is made if need be.
  type(c_ptr) function writable(held, species, problem)
    type(holder), allocatable, intent(inout), target :: held
    integer, intent(in) :: species
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: original
    type(outcome) :: stale
    type(kept_map), pointer :: borrowed
    if (.not. allocated(held)) allocate (held)
    if (.not. owns(held)) then
      original = readable(held, stale)
      ! Other objects are refilled whole, but options are changed one at a time.
      if (species == some_options .and. .not. stale%ok()) then
        writable = readable(held, problem)
        return
      end if
      borrowed => held%maps
      call create(held, species, problem)
      if (c_associated(original) .and. c_associated(held%handle)) then
        call problem%take(copy(species, held%handle, original))
        call share_maps(held%maps, borrowed)
      end if
    end if
    writable = held%handle
    if (.not. c_associated(writable)) return
    held%stamp = held%stamp + 1
    held%seen = held%stamp
  end function writable

  subroutine create(held, species, problem)
    type(holder), intent(inout), target :: held
    integer, intent(in) :: species
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: stamp
    held%handle = c_null_ptr
    held%maps => null()
    stamp = sbc_stamp_new()
    if (c_associated(stamp)) then
      call c_f_pointer(stamp, held%stamp)
      held%species = species
      held%home = c_loc(held)
      select case (species)
      case (a_region); held%handle = sbc_region_new()
      case (a_mesh); held%handle = sbc_mesh_new()
      case (some_options); held%handle = sbc_options_new()
      case (a_rule); held%handle = sbc_rule_new()
      end select
    end if
    if (c_associated(held%handle)) return
    call release(held)
    call problem%fail('out of memory', SBC_ERR_MEMORY)
  end subroutine create

  integer(c_int32_t) function copy(species, to, from)
    integer, intent(in) :: species
    type(c_ptr), intent(in) :: to, from
    select case (species)
    case (a_region); copy = sbc_region_copy(to, from)
    case (a_mesh); copy = sbc_mesh_copy(to, from)
    case (some_options); copy = sbc_options_copy(to, from)
    case default; copy = sbc_rule_copy(to, from)
    end select
  end function copy

  ! Assignment, which has no way to report a failure but to stop.
  subroutine duplicate(to, from, species)
    type(holder), allocatable, intent(inout) :: to
    type(holder), allocatable, intent(in) :: from
    integer, intent(in) :: species
    type(outcome) :: problem
    type(c_ptr) :: source, destination
    source = readable(from, problem)
    call problem%report('assignment')
    if (allocated(to)) then
      if (.not. c_associated(source) .or. .not. owns(to)) deallocate (to)
    end if
    if (.not. c_associated(source)) return
    if (allocated(to)) then
      if (c_associated(to%handle, source)) return
    end if
    destination = writable(to, species, problem)
    if (problem%ok()) call problem%take(copy(species, destination, source))
    call problem%report('assignment')
    call share_maps(to%maps, from%maps)
  end subroutine duplicate
end module sbc_handles
