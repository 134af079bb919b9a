! Cuts by planes and level sets, and the positive and compressed schemes.
program test_cuts
  use, intrinsic :: iso_c_binding, only: c_int32_t
  use checks
  use sbc
  implicit none
  real(dp), parameter :: zero(3) = 0, one(3) = 1
  call planes()
  call level_sets()
  call schemes()
  call refusals()

contains

  subroutine planes()
    type(sbc_region) :: cell, below, above
    type(sbc_region), allocatable :: twin
    type(sbc_rule) :: rule
    call cell%set_box(zero, one)
    call cell%split(one / 2, one, below, above)
    call expect_close(above%measure(), 0.5_dp, 'half a cube')
    call rule%build_boundary(below)
    call expect(rule%parts() == 7, 'the cut as a further part')
    call expect_close(sum(rule%weights(rule%parts())), 0.75_dp * sqrt(3.0_dp), 'the area of the cut')

    call cell%set_polygon(u_shape)
    call cell%split([0.0_dp, 2.0_dp], [0.0_dp, 1.0_dp], above=above)
    call expect_close(above%measure(), 2.0_dp, 'the tips of U')
    allocate (twin, source=cell)
    call cell%split([0.0_dp, 2.0_dp], [0.0_dp, 1.0_dp], twin)
    call expect_close(twin%measure(), 5.0_dp, 'a side that began as a duplicate of the cell')
    call expect_close(cell%measure(), 7.0_dp, 'the cell, after its cuts')
  end subroutine planes

  subroutine level_sets()
    type(sbc_region) :: cell, sides(2), quarter
    call cell%set_polyhedron(pyramid, pyramid_faces)
    call cell%split_level_set(pyramid(3, :) - 1.5_dp, sides(1), sides(2))
    call expect_close(sides(1)%measure(), 3.5_dp, 'a frustum')
    call expect_close(sides(2)%measure(), 0.5_dp, 'the top of a pyramid')
    call sides(1)%split_level_set(pyramid(1, :), above=quarter)
    call expect_close(quarter%measure(), 3.5_dp, 'a level set that misses, from a strided array')
    call sides(2)%split_level_set(pyramid(1, :) - 1, below=quarter)
    call expect_close(quarter%measure(), 0.25_dp, 'a second level set')
  end subroutine level_sets

  subroutine schemes()
    type(sbc_region) :: cell
    type(sbc_options) :: options
    type(sbc_rule) :: rule
    real(dp), pointer :: x(:, :), w(:)
    call cell%set_polygon(u_shape)
    call options%set_scheme(SBC_SCHEME_POSITIVE)
    call rule%build(cell, options)
    call expect(all([rule%weights() > 0, rule%size() > 6]), 'positive weights on each piece')
    call options%set_scheme(SBC_SCHEME_COMPRESSED)
    call rule%build(cell, options)
    x => rule%points()
    w => rule%weights()
    call expect(all(w > 0) .and. size(w) <= 6, 'a few positive weights')
    call expect(all(abs(x(1, :) - 1.5_dp) > 0.5_dp .or. x(2, :) < 1), 'no point in the gap of U')
    call expect_close(sum(w * x(1, :) * x(2, :)), 14.25_dp, 'the integral of xy')
    call options%set_scheme(SBC_SCHEME_DEFAULT)
    call rule%build(cell, options)
    call expect(rule%cancellation() > 1, 'signed weights again')
  end subroutine schemes

  subroutine refusals()
    type(sbc_region) :: cell, below, above
    type(sbc_options) :: options
    integer :: stat
    character(200) :: errmsg
    call cell%split(zero, one, below, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'sbc_region%split: the region is unset')
    call cell%set_box(zero, one)
    call cell%split(one / 2, one, below, above)
    call cell%split(one(:2), one, below, above, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'point has the shape (2), but needs (3)')
    call expect(all([below%dim(), above%dim()] == 0), 'no stale sides')
    call cell%split(one, one(:2), below, above, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'normal has the shape (2)')
    call cell%split(one, zero, below, above, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'the normal is zero')
    call cell%split(one / 2, one, below, above)
    call cell%split_level_set(one, below, above, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'set from 8 vertices')
    call expect(all([below%dim(), above%dim(), cell%dim()] == [0, 0, 3]), 'only the sides to be unset')
    call options%set_scheme(4_c_int32_t, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'scheme')
  end subroutine refusals
end program test_cuts
