! Runs the Fortran snippets of docs/fortran.md.
module fortran_page_procedures
  use sbc
  implicit none

  type :: material
    real(sbc_real) :: density(2)
  end type material

contains

  include 'fortran_2.f90'
  include 'fortran_4.f90'
  include 'fortran_5.f90'
end module fortran_page_procedures

program fortran_page
  use checks, only: dp, expect, expect_close, pi, pyramid
  use fortran_page_procedures
  implicit none
  type(sbc_region) :: cell
  type(sbc_rule) :: rule

  call cut()
  call cell%begin(2)
  call cell%add_mapped(circle, 2.0_sbc_real)
  call cell%end()
  call expect_close(cell%measure(), 4 * pi, 'the area of the circle', 1e-12_dp)
  call crack_tip()
  call integrands()

contains

  subroutine cut()
    type(sbc_region) :: inside
    real(dp) :: phi(5), area
    call cell%set_element(SBC_PYRAMID, pyramid)
    phi = pyramid(3, :) - 1.5_dp
    include 'fortran_1.f90'
    call expect_close(area, 1.0_dp, 'the section of the pyramid at half its height')
  end subroutine cut

  subroutine crack_tip()
    real(dp), parameter :: tip(3) = 0, front(3) = [0, 0, 1]
    type(sbc_region) :: side
    type(sbc_options) :: options
    real(dp), pointer :: x(:, :)
    call side%set_box([-1.0_dp, 0.0_dp, 0.0_dp], [1.0_dp, 1.0_dp, 1.0_dp])
    include 'fortran_3.f90'
    x => rule%points()
    call expect_close(sum(rule%weights() / hypot(x(1, :), x(2, :))), 4 * asinh(1.0_dp), '1 / r', 1e-10_dp)
  end subroutine crack_tip

  subroutine integrands()
    real(dp), parameter :: xy(2, 4) = reshape([0, 0, 1, 0, 1, 1, 0, 1], [2, 4])
    type(sbc_mesh) :: mesh
    type(sbc_options) :: options
    type(material) :: steel
    real(dp) :: k, integral, error, integrals(2, 2)
    integer :: stat
    call cell%set_polygon(xy)
    call mesh%set_polygons(xy, reshape([1, 2, 3, 1, 3, 4], [3, 2]))
    call options%set_degree(14)
    steel%density = [6, 12]
    k = 1
    include 'fortran_6.f90'
    call expect_close(integral, sin(k), 'the long wave')
    call expect(all(abs(integrals - reshape([2, 1, 2, 4], [2, 2])) < 1e-13_dp), 'the moments of mass')
    k = 20
    include 'fortran_7.f90'
    call expect(stat == int(SBC_OK) .and. error <= 1e-8_dp * integral, 'the tolerance is met')
    call expect_close(integral, sin(k) / k, 'the short wave', 1e-8_dp)
  end subroutine integrands
end program fortran_page
