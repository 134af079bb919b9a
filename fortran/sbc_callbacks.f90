! Fortran procedures as the integrands of the C interface. The procedure and its context travel in the
! `user` pointer, so no internal procedure, and no executable stack, is needed.
module sbc_callbacks
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int32_t, c_ptr
  use sbc_lists, only: int32_of
  implicit none
  private
  public :: sbc_function, sbc_block_function, integrand, call_integrand

  abstract interface
    ! An integrand's value at the point x(dim).
    function sbc_function(x, context) result(value)
      import :: c_double
      real(c_double), intent(in) :: x(:)
      class(*), intent(inout) :: context
      real(c_double) :: value
    end function sbc_function

    ! An integrand's values(n_values, n) at the points x(dim, n) of a mesh's cell, or of cell -1.
    ! Setting stat, which starts as 0, ends the integration with an error.
    subroutine sbc_block_function(x, values, cell, context, stat)
      import :: c_double
      real(c_double), intent(in) :: x(:, :)
      real(c_double), intent(out) :: values(:, :)
      integer, intent(in) :: cell
      class(*), intent(inout) :: context
      integer, intent(inout) :: stat
    end subroutine sbc_block_function
  end interface

  ! One of the two procedures, and the context if the caller gave one.
  type :: integrand
    procedure(sbc_function), pointer, nopass :: at_point => null()
    procedure(sbc_block_function), pointer, nopass :: at_block => null()
    class(*), pointer :: context => null()
  end type integrand

contains

  recursive function call_integrand(dim, n_points, points, n_values, values, cell, user) result(code) bind(c, name="")
    integer(c_int32_t), value :: dim, n_points, n_values, cell
    real(c_double), intent(in) :: points(dim, n_points)
    real(c_double), intent(out) :: values(n_values, n_points)
    type(c_ptr), value :: user
    integer(c_int32_t) :: code
    type(integrand), pointer :: f
    class(*), pointer :: context
    logical, target :: no_context
    integer :: q, stat
    call c_f_pointer(user, f)
    no_context = .false.
    context => no_context
    if (associated(f%context)) context => f%context
    stat = 0
    if (associated(f%at_block)) then
      call f%at_block(points, values, int(cell), context, stat)
    else
      do q = 1, int(n_points)
        values(1, q) = f%at_point(points(:, q), context)
      end do
    end if
    code = int32_of(stat)
  end function call_integrand
end module sbc_callbacks
