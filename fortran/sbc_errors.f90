! Failures, and how they reach the caller.
module sbc_errors
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int32_t, c_int64_t, c_null_char, c_ptr
  use sbc_c, only: SBC_ERR_ARGUMENT, SBC_ERR_LIMIT, SBC_OK, sbc_last_error
  implicit none
  private
  public :: outcome, copy_text

  ! The first failure of one call.
  type :: outcome
    integer(c_int32_t) :: status = SBC_OK
    character(:), allocatable :: message
  contains
    procedure :: ok, fail, take, need_shape, narrow, report
  end type outcome

contains

  pure logical function ok(self)
    class(outcome), intent(in) :: self
    ok = self%status == SBC_OK
  end function ok

  subroutine fail(self, message, status)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: message
    integer(c_int32_t), intent(in), optional :: status
    if (.not. self%ok()) return
    self%status = SBC_ERR_ARGUMENT
    if (present(status)) self%status = status
    self%message = message
  end subroutine fail

  ! Takes the status of a C function, with its message.
  subroutine take(self, status)
    class(outcome), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    if (status == SBC_OK .or. .not. self%ok()) return
    self%status = status
    call copy_text(sbc_last_error(), self%message)
  end subroutine take

  ! A wanted extent of -1 may be anything.
  subroutine need_shape(self, name, actual, wanted)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: actual(:), wanted(:)
    character(96) :: given, needed
    if (all(actual == wanted .or. wanted == -1)) return
    write (given, '(*(i0, :, ", "))') actual
    write (needed, '(*(i0, :, ", "))') merge(actual, wanted, wanted == -1)
    call self%fail(name//' has the shape ('//trim(given)//'), but needs ('//trim(needed)//')')
  end subroutine need_shape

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
    character(:), allocatable :: message
    if (present(stat)) stat = int(self%status)
    if (self%ok()) return
    message = self%message
    if (index(message, 'sbc_') /= 1) message = caller//': '//message
    if (present(errmsg)) errmsg = message
    if (.not. present(stat)) error stop message
  end subroutine report

  ! A subroutine, because gfortran keeps the length of a function's result in a variable that threads share.
  subroutine copy_text(from, text)
    type(c_ptr), intent(in) :: from
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: n
    call c_f_pointer(from, letters, [huge(1_c_int32_t)])
    n = 0
    do while (letters(n + 1) /= c_null_char)
      n = n + 1
    end do
    text = transfer(letters(:n), repeat(' ', n))
  end subroutine copy_text
end module sbc_errors
