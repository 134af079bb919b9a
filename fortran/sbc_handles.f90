! Ownership of what no image holds: a mesh, and the contexts that have allocated components.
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
  public :: holder, readable, writable, maps_of, keep_maps, duplicate, let_go

  integer(c_int64_t), parameter :: sealed = 7017575155837461363_c_int64_t

  type :: contents
    type(c_ptr) :: mesh = c_null_ptr
    type(kept_map), pointer :: maps => null()
    integer(c_int64_t), pointer :: stamp => null()
    integer(c_int64_t) :: seen = 0
  end type contents

  ! An allocatable component keeps its address when its object is moved or returned.
  type :: owner
    integer(c_int64_t) :: seal = 0
    type(contents) :: of
    type(c_ptr) :: home = c_null_ptr
  contains
    final :: release
  end type owner

  ! The owner counts only while both seals stand, because in gfortran OpenMP's private copy has one that is undefined.
  type :: holder
    private
    integer(c_int64_t) :: seal = 0
    type(owner), allocatable :: owner
  end type holder

contains

  logical function is_stale(of)
    type(contents), intent(in) :: of
    is_stale = .false.
    if (associated(of%stamp)) is_stale = of%stamp /= of%seen
  end function is_stale

  ! The address alone would not tell: a duplicate may be put where its original was before it ended.
  logical function is_at_home(self)
    type(owner), intent(in), target :: self
    is_at_home = self%seal == sealed
    if (is_at_home) is_at_home = c_associated(self%home, c_loc(self))
    if (is_at_home) is_at_home = .not. is_stale(self%of)
  end function is_at_home

  impure elemental subroutine release(self)
    type(owner), intent(inout) :: self
    if (is_at_home(self)) then
      call sbc_stamp_free(self%of%stamp)
      call sbc_mesh_free(self%of%mesh)
      call drop_maps(self%of%maps)
    end if
    self%seal = 0
  end subroutine release

  subroutine let_go(held)
    type(holder), intent(inout) :: held
    if (allocated(held%owner)) deallocate (held%owner)
  end subroutine let_go

  pure logical function is_set(held)
    type(holder), intent(in) :: held
    is_set = allocated(held%owner)
    if (is_set) is_set = held%seal == sealed .and. held%owner%seal == sealed
  end function is_set

  logical function can_read(held, problem)
    type(holder), intent(in) :: held
    type(outcome), intent(inout) :: problem
    can_read = is_set(held)
    if (.not. can_read) return
    can_read = .not. is_stale(held%owner%of)
    if (.not. can_read) &
      call problem%fail('a mesh, or a context with allocated components, was duplicated without assignment, as by an '// &
                        'array statement or source=, and its original has since changed or ended; copy each with = instead')
  end function can_read

  ! The mesh to read, which is NULL if it was never set.
  type(c_ptr) function readable(held, problem)
    type(holder), intent(in) :: held
    type(outcome), intent(inout) :: problem
    readable = c_null_ptr
    if (can_read(held, problem)) readable = held%owner%of%mesh
  end function readable

  function maps_of(held, problem) result(maps)
    type(holder), intent(in) :: held
    type(outcome), intent(inout) :: problem
    type(kept_map), pointer :: maps
    maps => null()
    if (can_read(held, problem)) maps => held%owner%of%maps
  end function maps_of

  ! Makes the holder an owner, of a copy of what it could read. Returns false if memory is out.
  logical function take_over(held, problem)
    type(holder), intent(inout) :: held
    type(outcome), intent(inout) :: problem
    type(contents) :: source
    type(outcome) :: stale
    take_over = is_set(held)
    if (take_over) take_over = is_at_home(held%owner)
    if (take_over) return
    if (can_read(held, stale)) source = held%owner%of
    take_over = own_copy(held, source, problem)
  end function take_over

  logical function own_copy(held, source, problem)
    type(holder), intent(inout) :: held
    type(contents), intent(in) :: source
    type(outcome), intent(inout) :: problem
    type(owner), allocatable, target :: own
    type(c_ptr) :: stamp
    integer :: stat
    own_copy = .false.
    allocate (own, stat=stat)
    stamp = c_null_ptr
    if (stat == 0) stamp = sbc_stamp_new()
    if (.not. c_associated(stamp)) then
      call problem%allocation(1)
      return
    end if
    call c_f_pointer(stamp, own%of%stamp)
    own%of%seen = own%of%stamp
    own%home = c_loc(own)
    own%seal = sealed
    call share_maps(own%of%maps, source%maps)
    if (c_associated(source%mesh)) then
      own%of%mesh = sbc_mesh_new()
      if (.not. c_associated(own%of%mesh)) call problem%allocation(1)
      if (problem%ok()) call problem%take(sbc_mesh_copy(own%of%mesh, source%mesh))
      if (.not. problem%ok()) return
    end if
    call move_alloc(own, held%owner)
    held%seal = sealed
    own_copy = .true.
  end function own_copy

  ! The mesh to change, which is made if need be.
  type(c_ptr) function writable(held, problem)
    type(holder), intent(inout) :: held
    type(outcome), intent(inout) :: problem
    writable = c_null_ptr
    if (.not. take_over(held, problem)) return
    if (.not. c_associated(held%owner%of%mesh)) held%owner%of%mesh = sbc_mesh_new()
    if (.not. c_associated(held%owner%of%mesh)) call problem%allocation(1)
    held%owner%of%stamp = held%owner%of%stamp + 1
    held%owner%of%seen = held%owner%of%stamp
    writable = held%owner%of%mesh
  end function writable

  ! Keeps the contexts of a domain alive, and takes a further one.
  subroutine keep_maps(held, of_domain, problem, context)
    type(holder), intent(inout) :: held
    type(kept_map), pointer, intent(in) :: of_domain
    type(outcome), intent(inout) :: problem
    class(*), pointer, intent(inout), optional :: context
    if (take_over(held, problem)) then
      if (push_map(held%owner%of%maps, of_domain, context)) return
    end if
    call problem%allocation(1)
    if (.not. present(context)) return
    if (associated(context)) deallocate (context)
  end subroutine keep_maps

  ! Assignment, which has no way to report a failure but to stop.
  subroutine duplicate(to, from)
    type(holder), intent(inout), target :: to
    type(holder), intent(in), target :: from
    type(owner), pointer :: left
    type(outcome) :: problem
    ! After assigning an object to itself, gfortran reads the owner that it had before.
    if (allocated(to%owner) .and. allocated(from%owner)) then
      left => to%owner
      if (associated(left, from%owner)) return
    end if
    if (.not. is_set(from)) then
      call let_go(to)
    else if (can_read(from, problem)) then
      if (own_copy(to, from%owner%of, problem)) return
    end if
    call problem%report('assignment')
  end subroutine duplicate
end module sbc_handles
