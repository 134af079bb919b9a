! Splines, facets and polytopes in each form of array, and their refusals.
program test_patches
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use checks
  use sbc
  implicit none
  real(dp), parameter :: circle(2, 9) = reshape([1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0], [2, 9])
  real(dp), parameter :: s = sqrt(0.5_dp), circle_weights(9) = [1.0_dp, s, 1.0_dp, s, 1.0_dp, s, 1.0_dp, s, 1.0_dp]
  real(dp), parameter :: circle_knots(12) = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
  call curves()
  call torus()
  call trimmed_face()
  call triangles()
  call polytopes()
  call refusals()

contains

  subroutine curves()
    type(sbc_region) :: cell, quarter, copy
    real(dp), parameter :: loop(2, 4) = reshape([0, 0, 1, 1, -1, 1, 0, 0], [2, 4])
    call cell%begin(2)
    call cell%add_nurbs(3, loop(:, 4:1:-1), reversed=.true.)
    call cell%end(as_given=.true.)
    call expect_close(cell%measure(), 0.3_dp, 'a strided, reversed Bezier loop')

    call quarter%set_box([0.0_dp], [1.0_dp])
    call cell%begin(2)
    call cell%add_nurbs(2, circle, circle_knots, circle_weights, domain=quarter)
    call cell%add_facet(reshape([real(dp) :: 0, 1, 0, 0], [2, 2]))
    call expect(cell%dim() == 0, 'a region is unset until its end')
    copy = cell
    call cell%free()
    call copy%add_facet(reshape([real(dp) :: 1, 0, 0, 0], [2, 2]), reversed=.true.)
    call copy%end()
    call expect_close(copy%measure(), pi / 4, 'a quarter disc, finished in a copy')
  end subroutine curves

  subroutine torus()
    type(sbc_region) :: solid
    type(sbc_options) :: options
    type(sbc_rule) :: rule
    real(dp) :: points(3, 9, 9), weights(9, 9)
    integer :: i, j, coarse
    do j = 1, 9
      do i = 1, 9
        points(:, i, j) = [(3 + circle(1, j)) * circle(:, i), circle(2, j)]
        weights(i, j) = circle_weights(i) * circle_weights(j)
      end do
    end do
    call solid%begin(3)
    call solid%add_nurbs([2, 2], points, [circle_knots, circle_knots], weights)
    call solid%end()
    call expect_close(solid%measure(), 6 * pi**2, 'the torus')
    call solid%begin(3)
    call solid%add_nurbs([2, 2], [9, 9], reshape(points, [3, 81]), [circle_knots, circle_knots], reshape(weights, [81]))
    call solid%end()
    call options%set_tolerance(1e-4_dp)
    call rule%build_boundary(solid, options)
    coarse = rule%size()
    call options%set_tolerance(1e-13_dp)
    call rule%build_boundary(solid, options)
    call expect_close(sum(rule%weights()), 12 * pi**2, 'the area of the torus, from a list of points')
    call expect(rule%size() > coarse, 'a finer tolerance takes more points')
  end subroutine torus

  subroutine trimmed_face()
    type(sbc_region) :: disc, face
    type(sbc_rule) :: rule
    call disc%begin(2)
    call disc%add_nurbs(2, 0.5_dp + circle / 4, circle_knots, circle_weights)
    call disc%end()
    call face%begin(3)
    call face%add_nurbs([1, 1], reshape([real(dp) :: 0, 0, 0, 2, 0, 0, 0, 3, 0, 2, 3, 0], [3, 2, 2]), domain=disc, &
                        reversed=.true.)
    call face%end(as_given=.true.)
    call rule%build_boundary(face)
    call expect_close(sum(rule%weights() * sum(rule%normals(), 1)), -6 * pi / 16, 'an ellipse facing down', 1e-10_dp)
  end subroutine trimmed_face

  ! The bulge adds the flux of 2 u v (0, 0, 1) through the slanted face, which is 1/12.
  subroutine triangles()
    type(sbc_region) :: cell
    real(dp), parameter :: corners(3, 4) = reshape([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 4])
    real(dp), parameter :: top(3, 6) = reshape([0, 0, 2, 1, 0, 1, 2, 0, 0, 0, 1, 1, 1, 1, 2, 0, 2, 0], [3, 6]) / 2.0_dp
    call cell%begin(3)
    call cell%add_facet(corners(:, [1, 3, 2]))
    call cell%add_bezier_triangle(1, corners(:, [1, 2, 4]), [1.0_dp, 2.0_dp, 1.5_dp])
    call cell%add_bezier_triangle(1, corners(:, [1, 3, 4]), reversed=.true.)
    call cell%add_bezier_triangle(2, top)
    call cell%add_nurbs([2, 1], reshape([top(:, [3, 5, 6]), top(:, 3), [0.5_dp, 0.5_dp, 0.0_dp], top(:, 6)], [3, 3, 2]), &
                        reversed=.true.)
    call cell%end()
    call expect_close(cell%measure(), 0.25_dp, 'a tetrahedron with a bulge')
  end subroutine triangles

  subroutine polytopes()
    type(sbc_region) :: cell
    real(dp) :: x(4, 5), normals(4, 5)
    integer :: facets(4, 5), j, k, form
    x = 0
    do k = 1, 5
      facets(:, k) = pack([(j, j=1, 5)], [(j /= k, j=1, 5)])
    end do
    do k = 1, 4
      x(k, k) = 1
    end do
    normals = -x
    normals(:, 5) = 1
    do form = 1, 5
      call cell%free()
      select case (form)
      case (1); call cell%set_polytope(x, int(facets, int32))
      case (2); call cell%set_polytope(x, int(facets - 1, int64), zero_based=.true.)
      case (3); call cell%set_polytope(x, int([facets], int32), [(4_int32, k=1, 5)])
      case (4); call cell%set_polytope(x, int([facets], int64), offsets=[(int(4 * k, int64), k=0, 5)])
      case (5); call cell%set_halfspaces(normals, [real(dp) :: 0, 0, 0, 0, 1])
      end select
      call expect_close(cell%measure(), 1.0_dp / 24, 'the 4-simplex in each form')
    end do
  end subroutine polytopes

  subroutine refusals()
    type(sbc_region) :: cell, unset
    type(sbc_options) :: options
    character(300) :: errmsg
    integer :: stat
    call cell%begin(2)
    call cell%add_facet(pyramid, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'x has the shape (3, 5), but needs (2, 5)')
    call cell%add_nurbs(2, circle, circle_knots, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'only after begin')
    call cell%begin(2)
    call cell%add_nurbs(2, circle, circle_knots(2:), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'knots has the shape (11), but needs (12)')
    call cell%begin(2)
    call cell%add_nurbs(2, circle, circle_knots, circle_weights(2:), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'weights has the shape (8), but needs (9)')
    call cell%begin(2)
    call cell%add_nurbs(2, circle, circle_knots, domain=unset, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'the domain is unset')
    call cell%begin(2)
    call cell%add_nurbs(2, circle, circle_knots(12:1:-1), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'knot')
    call cell%begin(3)
    call cell%add_nurbs(4, pyramid, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'degrees has the shape (1), but needs (2)')
    call cell%begin(3)
    call cell%add_bezier_triangle(2, pyramid, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'needs (3, 6)')
    call cell%begin(2)
    call cell%add_nurbs(2, circle(:, :3))
    call cell%end(stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'sbc_region_end')
    call expect(cell%dim() == 0, 'an open boundary leaves the region unset')
    call cell%set_halfspaces(circle, [1.0_dp], stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'normals has the shape (2, 9), but needs (2, 1)')
    call options%set_tolerance(1.0_dp, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'tolerance')
  end subroutine refusals
end program test_patches
