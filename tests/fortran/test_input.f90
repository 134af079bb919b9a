! Every form of array gives the same region, and a wrong shape is an error.
program test_input
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use checks
  use sbc
  implicit none
  call polygons()
  call polyhedra()
  call refusals()
  call reference_rules()

contains

  subroutine polygons()
    type(sbc_region) :: cell
    real(dp) :: rows(8, 3), framed(2, 12), moments(6), centroid(2)
    call cell%set_polygon(u_shape)
    centroid = cell%centroid()
    call expect_close(centroid(2), 19.0_dp / 14, 'the centroid of U')
    call expect_close(cell%diameter(), sqrt(18.0_dp), 'the diameter of U')
    call cell%moments(2, moments)
    call expect_close(moments(sbc_monomial_position([1, 1])), 14.25_dp, 'the moment xy')
    call cell%moments(1, moments(:3), center=[1.0_dp, 0.0_dp], scale=0.5_dp)
    call expect_close(moments(2), 7.0_dp, 'a moment about a center')

    rows(:, 1:3:2) = transpose(u_shape)
    call cell%set_polygon(transpose(rows(8:1:-1, 1:3:2)), as_given=.true.)
    call expect_close(cell%measure(), -7.0_dp, 'a strided, clockwise polygon as given')

    framed(:, :4) = reshape([real(dp) :: -1, -1, 4, -1, 4, 4, -1, 4], [2, 4])
    framed(:, 5:) = u_shape
    call cell%set_polygon(framed, [4_int32, 8_int32])
    call expect_close(cell%measure(), 18.0_dp, 'a hole')
    call cell%set_polygon(framed, [4_int64, 8_int64])
    call expect_close(cell%measure(), 18.0_dp, 'a hole, with 64-bit counts')
    call cell%set_box([1.0_dp], [3.5_dp])
    call expect_close(cell%measure(), 2.5_dp, 'an interval')
  end subroutine polygons

  subroutine polyhedra()
    type(sbc_region) :: cell
    integer :: packed(16), form
    packed = pack(pyramid_faces, pyramid_faces > 0)
    do form = 1, 9
      call cell%free()
      select case (form)
      case (1); call cell%set_polyhedron(pyramid, pyramid_faces)
      case (2); call cell%set_polyhedron(pyramid, merge(pyramid_faces, 99, pyramid_faces > 0), pyramid_counts)
      case (3); call cell%set_polyhedron(pyramid, int(pyramid_faces, int64), int(pyramid_counts, int64))
      case (4); call cell%set_polyhedron(pyramid, int(packed, int32), int(pyramid_counts, int32))
      case (5); call cell%set_polyhedron(pyramid, packed, offsets=[1, 5, 8, 11, 14, 17])
      case (6); call cell%set_polyhedron(pyramid, packed - 1, offsets=[0, 4, 7, 10, 13, 16], zero_based=.true.)
      case (7); call cell%set_polyhedron(pyramid, pyramid_faces - 1, zero_based=.true.)
      case (8); call cell%set_polyhedron(pyramid, pyramid_faces(:, 5:1:-1), pyramid_counts(5:1:-1))
      case (9); call cell%set_element(SBC_PYRAMID, pyramid)
      end select
      call expect_close(cell%measure(), 4.0_dp, 'the pyramid in each form')
    end do
  end subroutine polyhedra

  subroutine refusals()
    type(sbc_region) :: cell
    character(200) :: errmsg
    real(dp) :: moments(5)
    integer :: stat
    errmsg = 'untouched'
    call cell%set_polygon(u_shape, stat=stat, errmsg=errmsg)
    call expect(stat == 0 .and. errmsg == 'untouched', 'success leaves errmsg alone')
    call cell%moments(2, moments, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'values has the shape (5), but needs (6)')
    call cell%set_polygon(transpose(u_shape), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'xy has the shape (8, 2)')
    call expect(cell%dim() == 0, 'a failure leaves the region unset')
    call cell%geometry(stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'unset')
    call cell%set_element(SBC_HEXAHEDRON, pyramid, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'needs (3, 8)')
    call cell%set_polyhedron(pyramid, pyramid_faces(:, :4), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'vertex 1 to 4 of face 1')
    call cell%set_polyhedron(pyramid, pyramid_faces, pyramid_counts + 1, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'larger than the first extent')
    call cell%set_polyhedron(pyramid, [1, 2, 3], pyramid_counts, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'shorter than')
    call cell%set_polyhedron(pyramid, [1, 2, 3], stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'either counts or offsets')
    call cell%set_polyhedron(pyramid, pyramid_faces + 2_int64**32, int(pyramid_counts, int64), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_LIMIT, '32 bits')
  end subroutine refusals

  subroutine reference_rules()
    real(dp) :: t(3), w(3)
    call sbc_jacobi_rule(t, w, power=-0.5_dp)
    call expect_close(sum(w * t**5), 1 / 5.5_dp, 'Gauss-Jacobi')
    call sbc_lobatto_rule(t, w)
    call expect_close(w(2), 2.0_dp / 3, 'Gauss-Lobatto')
    call expect(sbc_n_monomials(3, 2) == 10, 'the count of monomials')
    call expect(index(sbc_library_version(), '.') > 0, 'the version')
  end subroutine reference_rules
end program test_input
