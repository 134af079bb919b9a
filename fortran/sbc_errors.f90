! Failures, and how they reach the caller.
module sbc_errors
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int32_t, c_int64_t, c_null_char, c_null_ptr, c_ptr
  use sbc_c, only: SBC_ERR_ARGUMENT, SBC_ERR_LIMIT, SBC_ERR_MEMORY, SBC_OK, sbc_last_error
  implicit none
  private
  public :: outcome, copy_text

  integer, parameter :: longest_message = 768

  ! The first failure of one call. It has no message if there was no memory for one.
  type :: outcome
    integer(c_int32_t) :: status = SBC_OK
    character(:), allocatable :: message
    ! What the call keeps alive until it reports, and how that is let go.
    type(c_ptr) :: pinned = c_null_ptr
    procedure(unpinner), pointer, nopass :: unpin => null()
  contains
    procedure, non_overridable :: ok, fail, take, allocation, need_shape, narrow, report
  end type outcome

  abstract interface
    subroutine unpinner(pinned)
      import :: c_ptr
      type(c_ptr), intent(in) :: pinned
    end subroutine unpinner
  end interface

contains

  pure logical function ok(self)
    class(outcome), intent(in) :: self
    ok = self%status == SBC_OK
  end function ok

  logical function has_room(self)
    class(outcome), intent(inout) :: self
    integer :: stat
    allocate (character(longest_message) :: self%message, stat=stat)
    has_room = stat == 0
  end function has_room

  subroutine fail(self, message, status)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: message
    integer(c_int32_t), intent(in), optional :: status
    if (.not. self%ok()) return
    self%status = SBC_ERR_ARGUMENT
    if (present(status)) self%status = status
    if (has_room(self)) self%message(:) = message
  end subroutine fail

  ! Takes the status of a C function, with its message.
  subroutine take(self, status)
    class(outcome), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    if (status == SBC_OK .or. .not. self%ok()) return
    self%status = status
    if (has_room(self)) call copy_text(sbc_last_error(), self%message)
  end subroutine take

  ! Takes the stat of an allocate statement.
  subroutine allocation(self, stat)
    class(outcome), intent(inout) :: self
    integer, intent(in) :: stat
    if (stat /= 0) call self%fail('out of memory', SBC_ERR_MEMORY)
  end subroutine allocation

  ! A wanted extent of -1 may be anything.
  subroutine need_shape(self, name, actual, wanted)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: actual(:), wanted(:)
    if (any(actual /= wanted .and. wanted /= -1)) call refuse_shape(self, name, actual, wanted)
  end subroutine need_shape

  subroutine refuse_shape(self, name, actual, wanted)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: actual(:), wanted(:)
    character(96) :: given, needed
    write (given, '(*(i0, :, ", "))') actual
    write (needed, '(*(i0, :, ", "))') merge(actual, wanted, wanted == -1)
    call self%fail(name//' has the shape ('//trim(given)//'), but needs ('//trim(needed)//')')
  end subroutine refuse_shape

  ! The number in 32 bits. A default integer may have 64, and must not wrap round to a plausible value.
  integer(c_int32_t) function narrow(self, name, number)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: number
    character(24) :: digits
    narrow = 0
    if (number >= -huge(narrow) .and. number <= huge(narrow)) then
      narrow = int(number, c_int32_t)
    else
      write (digits, '(i0)') number
      call self%fail(name//' holds '//trim(digits)//', which does not fit in 32 bits', SBC_ERR_LIMIT)
    end if
  end function narrow

  ! As in an allocate statement: errmsg changes only on failure, and a failure stops unless stat is there.
  subroutine report(self, caller, stat, errmsg)
    class(outcome), intent(in) :: self
    character(*), intent(in) :: caller
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (associated(self%unpin)) call self%unpin(self%pinned)
    if (present(stat)) stat = int(self%status)
    if (self%status /= SBC_OK) call tell(self, caller, present(stat), errmsg)
  end subroutine report

  subroutine tell(self, caller, goes_on, errmsg)
    class(outcome), intent(in) :: self
    character(*), intent(in) :: caller
    logical, intent(in) :: goes_on
    character(*), intent(inout), optional :: errmsg
    character(longest_message + 64) :: message
    message = 'out of memory'
    if (allocated(self%message)) message = self%message
    if (message(:4) /= 'sbc_') then
      message(len(caller) + 3:) = message
      message(:len(caller) + 2) = caller
      message(len(caller) + 1:len(caller) + 1) = ':'
    end if
    if (present(errmsg)) errmsg = message
    if (.not. goes_on) error stop message(:len_trim(message))
  end subroutine tell

  subroutine copy_text(from, text)
    type(c_ptr), intent(in) :: from
    character(*), intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: k
    call c_f_pointer(from, letters, [len(text)])
    text = ''
    do k = 1, len(text)
      if (letters(k) == c_null_char) exit
      text(k:k) = letters(k)
    end do
  end subroutine copy_text
end module sbc_errors
