! The three rules of an element with crack-tip enrichment.
program test_cracks
  use checks
  use sbc
  implicit none
  type(sbc_region) :: cube
  type(sbc_level_set) :: phi, psi
  type(sbc_options) :: options
  type(sbc_rule) :: volume, surface, front
  real(dp), pointer :: x(:, :), tangents(:, :)
  character(200) :: errmsg
  integer :: stat

  ! The crack is the half of the plane y = 0 where x < 0, and its front the z axis.
  call cube%set_box([-1.0_dp, -1.0_dp, 0.0_dp], [1.0_dp, 1.0_dp, 1.0_dp])
  call phi%set_polynomial(3, [0.0_dp, 0.0_dp, 1.0_dp, 0.0_dp])
  call psi%set_polynomial(3, [0.0_dp, 1.0_dp, 0.0_dp, 0.0_dp])
  call volume%build_crack(cube, phi, psi, surface=surface, front=front)
  call expect(volume%parts() == 2, 'two sides')
  x => volume%points(2)
  call expect(all(x(2, :) > 0), 'the second side above')
  call expect_close(sum(volume%weights(2) / hypot(x(1, :), x(2, :))), 4 * asinh(1.0_dp), 'the integral of 1 / r', 1e-9_dp)
  x => surface%points()
  call expect_close(sum(surface%weights() / sqrt(-x(1, :))), 2.0_dp, 'that of its root on the crack', 1e-9_dp)
  tangents => front%normals()
  call expect_close(sum(front%weights() * tangents(3, :)), -1.0_dp, 'the front along its tangent')

  call options%set_tolerance(1e-3_dp)
  call surface%build_crack(cube, phi, psi, options, front=front)
  call expect(surface%size() < volume%size(), 'fewer points at a coarse tolerance')
  call expect_close(sum(front%weights()), 1.0_dp, 'a front without a surface')

  call volume%build_crack(cube, phi, phi, options, surface, front, stat, errmsg)
  call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'dependent')
  call expect(volume%size() + surface%size() + front%size() == 0, 'three unset rules')
end program test_cracks
