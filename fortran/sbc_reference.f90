! One-dimensional rules, the order of monomials, and the version.
module sbc_reference
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t
  use sbc_c
  use sbc_errors, only: copy_text, outcome
  use sbc_lists, only: extent, int32_of
  implicit none
  private
  public :: sbc_jacobi_rule, sbc_lobatto_rule, sbc_n_monomials, sbc_monomial_position, sbc_list_exponents
  public :: sbc_library_version

contains

  ! The Gauss rule of size(nodes) points on [0, 1] for the weight t**power. The default is Gauss-Legendre.
  subroutine sbc_jacobi_rule(nodes, weights, power, stat, errmsg)
    real(c_double), intent(inout) :: nodes(:), weights(:)
    real(c_double), intent(in), optional :: power
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    real(c_double) :: chosen
    chosen = 0
    if (present(power)) chosen = power
    call problem%need_shape('weights', shape(weights), shape(nodes))
    if (problem%ok()) call problem%take(sbc_gauss_jacobi(extent(shape(nodes)), chosen, nodes, weights))
    call problem%report('sbc_jacobi_rule', stat, errmsg)
  end subroutine sbc_jacobi_rule

  subroutine sbc_lobatto_rule(nodes, weights, stat, errmsg)
    real(c_double), intent(inout) :: nodes(:), weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    call problem%need_shape('weights', shape(weights), shape(nodes))
    if (problem%ok()) call problem%take(sbc_gauss_lobatto(extent(shape(nodes)), nodes, weights))
    call problem%report('sbc_lobatto_rule', stat, errmsg)
  end subroutine sbc_lobatto_rule

  ! The number of monomials up to a degree; -1 on bad input.
  integer function sbc_n_monomials(dim, degree)
    integer, intent(in) :: dim, degree
    sbc_n_monomials = int(sbc_monomial_count(int32_of(dim), int32_of(degree)))
  end function sbc_n_monomials

  ! Where a monomial stands among the moments, from 1; 0 on bad input.
  integer function sbc_monomial_position(exponents)
    integer, intent(in) :: exponents(:)
    sbc_monomial_position = int(sbc_monomial_index(extent(shape(exponents)), int32_of(exponents))) + 1
  end function sbc_monomial_position

  ! exponents(dim, n_monomials): those of each monomial up to a degree, in the order of the moments.
  subroutine sbc_list_exponents(degree, exponents, stat, errmsg)
    integer, intent(in) :: degree
    integer, intent(inout) :: exponents(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    integer(c_int32_t), allocatable :: narrow(:, :)
    integer :: dim, failed
    dim = size(exponents, 1)
    call problem%need_shape('exponents', shape(exponents), [dim, sbc_n_monomials(dim, degree)])
    allocate (narrow(dim, size(exponents, 2)), stat=failed)
    call problem%allocation(failed)
    if (problem%ok()) call problem%take(sbc_monomial_exponents(int32_of(dim), int32_of(degree), narrow))
    if (problem%ok()) exponents = int(narrow)
    call problem%report('sbc_list_exponents', stat, errmsg)
  end subroutine sbc_list_exponents

  character(16) function sbc_library_version()
    call copy_text(sbc_version(), sbc_library_version)
  end function sbc_library_version
end module sbc_reference
