! The integral of x y over a U-shaped cell, which no fan of triangles from one point can tile.
program first_integral
  use sbc
  implicit none
  real(sbc_real), parameter :: xy(2, 8) = reshape([0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3], [2, 8])
  type(sbc_region) :: cell
  type(sbc_options) :: options
  type(sbc_rule) :: rule
  real(sbc_real), pointer :: x(:, :)

  call cell%set_polygon(xy)
  call options%set_degree(2)
  call options%set_scheme(SBC_SCHEME_POSITIVE)
  call rule%build(cell, options)
  x => rule%points()
  print '(f0.12)', sum(rule%weights() * x(1, :) * x(2, :))
end program first_integral
