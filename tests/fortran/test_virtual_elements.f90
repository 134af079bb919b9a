! Exponents, face frames, signs, simplices, the tensor space and the fewest points.
program test_virtual_elements
  use checks
  use sbc
  implicit none
  integer :: stat
  character(200) :: errmsg

  call exponents_invert_the_position()
  call a_face_has_a_frame()
  call signs_are_packed_or_padded()
  call simplices_and_tensor_rules()

contains

  subroutine exponents_invert_the_position()
    integer :: exponents(3, 10), k
    call sbc_list_exponents(2, exponents)
    call expect(all([(sbc_monomial_position(exponents(:, k)) == k, k = 1, 10)]), 'each monomial in its place')
    call sbc_list_exponents(3, exponents, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'exponents')
  end subroutine exponents_invert_the_position

  subroutine a_face_has_a_frame()
    type(sbc_region) :: face
    real(dp) :: frame(3, 4)
    call face%set_face(pyramid(:, [1, 2, 5]), frame)
    call expect_close(face%measure(), sqrt(10.0_dp), 'the area')
    call expect(all(abs(frame(:, 1) - [3, 1, 3] / 3.0_dp) < 1e-15_dp), 'the centroid')
    call expect(all(abs(frame(:, 4) - [0, -3, 1] / sqrt(10.0_dp)) < 1e-15_dp), 'the normal')
    call face%set_face(pyramid(:, :4))
    call expect_close(face%measure(), 4.0_dp, 'the base, without a frame')
    call face%set_face(pyramid(:, :4), frame(:, :3), stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'frame')
  end subroutine a_face_has_a_frame

  subroutine signs_are_packed_or_padded()
    type(sbc_mesh) :: mesh
    integer :: faces(4, 5), packed(5), padded(6, 1)
    faces = pyramid_faces
    faces(:3, 2) = faces(3:1:-1, 2)
    call mesh%set_polyhedra(pyramid, faces, reshape([1, 2, -3, 4, 5], [5, 1]))
    call mesh%signs(packed)
    call mesh%signs(padded)
    call expect(all(packed == [1, -1, 1, 1, 1]) .and. all(padded(:, 1) == [packed, 0]), 'one face that points in')
    call mesh%signs(packed(:4), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'signs')
    call mesh%signs(padded(:4, :), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'signs')
  end subroutine signs_are_packed_or_padded

  subroutine simplices_and_tensor_rules()
    type(sbc_region) :: u
    type(sbc_options) :: options
    type(sbc_rule) :: rule
    real(dp), pointer :: x(:, :)
    call u%set_polygon(u_shape)
    call rule%build_simplices(u)
    call expect(rule%size() == 3 * 6, 'six triangles')
    call expect_close(sum(rule%weights()), 7.0_dp, 'the area')
    call rule%build_boundary_simplices(u)
    call expect(all([rule%parts() == 8, rule%size() == 2 * 8]), 'eight segments')
    call options%set_space(SBC_SPACE_TENSOR)
    call options%set_scheme(SBC_SCHEME_COMPRESSED)
    call rule%build(u, options)
    x => rule%points()
    call expect(rule%size() <= 9, 'a point for each monomial')
    call expect_close(sum(rule%weights() * (x(1, :) * x(2, :))**2), 81 - 7 * 26 / 9.0_dp, 'x**2 y**2')
    call options%set_space(SBC_SPACE_TOTAL)
    call options%set_scheme(SBC_SCHEME_FEWEST)
    call rule%build(u, options)
    x => rule%points()
    call expect(rule%size() == 3, 'three points at degree 2')
    call expect_close(sum(rule%weights() * x(1, :)**2), 27 - 14 / 3.0_dp, 'x**2', 1e-12_dp)
  end subroutine simplices_and_tensor_rules
end program test_virtual_elements
