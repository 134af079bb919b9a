! Assertions, and the shapes that the tests share.
module checks
  use sbc, only: dp => sbc_real
  implicit none

  real(dp), parameter :: u_shape(2, 8) = reshape([0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3], [2, 8])
  ! A pyramid of volume 4, whose triangles are padded with zeros.
  real(dp), parameter :: pyramid(3, 5) = reshape([0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 1, 1, 3], [3, 5])
  integer, parameter :: pyramid_faces(4, 5) = reshape([1, 4, 3, 2, 1, 2, 5, 0, 2, 3, 5, 0, 3, 4, 5, 0, 4, 1, 5, 0], [4, 5])
  integer, parameter :: pyramid_counts(5) = [4, 3, 3, 3, 3]
  real(dp), parameter :: pi = acos(-1.0_dp)

contains

  subroutine expect(holds, claim)
    logical, intent(in) :: holds
    character(*), intent(in) :: claim
    if (.not. holds) error stop 'expected: '//claim
  end subroutine expect

  subroutine expect_close(value, right, claim, tolerance)
    real(dp), intent(in) :: value, right
    character(*), intent(in) :: claim
    real(dp), intent(in), optional :: tolerance
    real(dp) :: allowed
    allowed = 1e-13_dp
    if (present(tolerance)) allowed = tolerance
    if (abs(value - right) <= allowed * abs(right)) return
    print *, value, 'is not', right
    error stop 'expected: '//claim
  end subroutine expect_close

  subroutine expect_failure(stat, errmsg, wanted, phrase)
    use, intrinsic :: iso_c_binding, only: c_int32_t
    integer, intent(in) :: stat
    character(*), intent(in) :: errmsg, phrase
    integer(c_int32_t), intent(in) :: wanted
    call expect(stat == int(wanted) .and. index(errmsg, phrase) > 0, '"'//phrase//'" in "'//trim(errmsg)//'"')
  end subroutine expect_failure
end module checks
