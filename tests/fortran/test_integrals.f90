! Callbacks, meshes and the slices of rules, and the C names beside the Fortran ones.
module integrands
  use sbc, dp => sbc_real
  implicit none

contains

  ! x to the power that the context gives, or else 1.
  recursive function power(x, context) result(value)
    real(dp), intent(in) :: x(:)
    class(*), intent(inout) :: context
    real(dp) :: value
    type(sbc_region) :: interval
    value = 1
    select type (context)
    type is (integer)
      value = x(1)**context
    type is (character(*))
      call interval%set_box([0.0_dp], x(1:1))
      call interval%integrate(power, value, context=1)
    end select
  end function power

  ! The cell's number, and y. It fails in the cell that the context names.
  subroutine number_and_height(x, values, cell, context, stat)
    real(dp), intent(in) :: x(:, :)
    real(dp), intent(out) :: values(:, :)
    integer, intent(in) :: cell
    class(*), intent(inout) :: context
    integer, intent(inout) :: stat
    values(1, :) = real(cell, dp)
    values(2, :) = x(2, :)
    select type (context)
    type is (integer)
      if (cell == context) stat = 42
    end select
  end subroutine number_and_height
end module integrands

program test_integrals
  use checks
  use integrands
  implicit none
  call callbacks()
  call polygon_mesh()
  call polyhedron_mesh()
  call skipped_cells()
  call element_mesh()
  call c_names()

contains

  subroutine callbacks()
    type(sbc_region) :: cell
    type(sbc_options) :: options
    real(dp) :: integral, integrals(2)
    call cell%set_box([0.0_dp, 0.0_dp], [2.0_dp, 3.0_dp])
    call cell%integrate(power, integral)
    call expect_close(integral, 6.0_dp, 'no context')
    call options%set_orders([4, 3])
    call options%set_center([0.0_dp, 0.0_dp])
    call options%set_max_points(1000)
    call cell%integrate(power, integral, options, context=5)
    call expect_close(integral, 32.0_dp, 'a context')
    call cell%integrate(power, integral, context='nested')
    call expect_close(integral, 4.0_dp, 'an integrand that integrates')
    call cell%integrate(number_and_height, integrals)
    call expect_close(integrals(1), -6.0_dp, 'a lone region is cell -1')
    call expect_close(integrals(2), 9.0_dp, 'a second value')
  end subroutine callbacks

  ! U, and the rectangle that fills its notch.
  subroutine polygon_mesh()
    type(sbc_mesh) :: mesh, copy
    type(sbc_rule) :: rule
    real(dp) :: areas(2), centroids(2, 2), moments(3, 1), integrals(2, 2)
    real(dp), pointer :: w(:), part(:)
    character(200) :: errmsg
    integer :: stat
    call copy%set_threads(2)
    call copy%set_polygons(u_shape, [1, 2, 3, 4, 5, 6, 7, 8, 4, 7, 6, 5], [8, 4])
    mesh = copy
    call copy%free()
    call mesh%geometry(areas, centroids)
    call expect_close(areas(1) * centroids(2, 2), 14.0_dp, 'geometry')
    call mesh%moments(1, moments, first=2)
    call expect_close(moments(2, 1), 3.0_dp, 'moments from a cell on')
    call mesh%integrate(number_and_height, integrals)
    call expect_close(integrals(1, 2), 4.0_dp, 'cells count from 1')
    call mesh%integrate(power, areas(:1), context=1, count=1)
    call expect_close(areas(1), 10.5_dp, 'a scalar integrand')
    call mesh%integrate(number_and_height, integrals, context=2, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_CALLBACK, 'cell 2: the integrand returned 42')
    call mesh%geometry(areas, first=2, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'needs (1)')

    call expect(size(rule%weights()) == 0, 'an unset rule is empty')
    call rule%build_cells(mesh)
    w => rule%weights()
    part => rule%weights(2)
    call expect(associated(part, w(rule%size(1) + 1:)), 'a slice is no copy')
    call expect_close(sum(part), 2.0_dp, 'the slice of a cell')
    call expect(size(rule%normals(), 2) == 0, 'a volume rule has no normals')
  end subroutine polygon_mesh

  subroutine polyhedron_mesh()
    type(sbc_mesh) :: mesh
    type(sbc_region) :: cell
    type(sbc_rule) :: rule
    real(dp), pointer :: normal(:, :)
    logical :: exists
    call mesh%set_polyhedra(pyramid, pyramid_faces, reshape([-1, -2, -3, -4, -5, 0], [6, 1]), as_given=.true.)
    call cell%set_cell(mesh, 1)
    call expect_close(cell%measure(), -4.0_dp, 'signed faces')
    call rule%build_faces(mesh)
    normal => rule%normals(1)
    call expect(rule%parts() == 5, 'a part for each face')
    call expect_close(sum(rule%weights(1) * normal(3, :)), -4.0_dp, 'the slice of a face')
    call rule%build_boundary(cell)
    call expect_close(sum(rule%weights()) * rule%cancellation(), 4 + 4 * sqrt(10.0_dp), 'the surface area')
    call rule%write_vtk('padded.vtu   ', cell)
    inquire (file='padded.vtu', exist=exists)
    call expect(exists, 'a path loses its trailing blanks')
  end subroutine polyhedron_mesh

  ! The second polygon is a bow tie, and the first polyhedron lacks a face.
  subroutine skipped_cells()
    integer, parameter :: polygons(4, 2) = reshape([4, 7, 6, 5, 4, 6, 7, 5], [4, 2])
    type(sbc_mesh) :: mesh, copy
    type(sbc_region) :: cell
    real(dp) :: measures(2)
    character(200) :: errmsg
    integer :: stat, statuses(2)
    call mesh%set_polygons(u_shape, polygons, stat=stat, errmsg=errmsg, skip_bad=.false.)
    call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'cell 2')
    call copy%set_polygons(u_shape, polygons, skip_bad=.true.)
    mesh = copy
    call mesh%statuses(statuses)
    call expect(all(statuses == [SBC_OK, SBC_ERR_GEOMETRY]), 'the statuses of polygons')
    call mesh%statuses(statuses(:1), first=2)
    call expect(statuses(1) == SBC_ERR_GEOMETRY, 'statuses from a cell on')
    call mesh%statuses(statuses, count=1, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'needs (1)')
    call cell%set_cell(mesh, 2, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_GEOMETRY, 'cell 2: the edge')

    call mesh%set_polyhedra(pyramid, pyramid_faces, reshape([1, 2, 3, 4, 0, 1, 2, 3, 4, 5], [5, 2]), skip_bad=.true.)
    call mesh%statuses(statuses)
    call expect(all(statuses == [SBC_ERR_GEOMETRY, SBC_OK]), 'the statuses of polyhedra')
    call mesh%geometry(measures)
    call expect_close(sum(measures), 4.0_dp, 'only the good cell has a volume')
  end subroutine skipped_cells

  ! The pyramid, and then half of it as a tetrahedron.
  subroutine element_mesh()
    use, intrinsic :: iso_fortran_env, only: int32, int64
    integer(int32), parameter :: shapes(2) = [SBC_PYRAMID, SBC_TETRAHEDRON]
    integer, parameter :: corners(9) = [1, 2, 3, 4, 5, 1, 2, 3, 5]
    type(sbc_mesh) :: mesh
    type(sbc_rule) :: rule
    real(dp) :: measures(2)
    character(200) :: errmsg
    integer :: form, stat, statuses(2)
    do form = 1, 4
      if (form == 1) call mesh%set_elements(pyramid, shapes, corners)
      if (form == 2) call mesh%set_elements(pyramid, shapes, reshape([corners, 0], [5, 2]))
      if (form == 3) call mesh%set_elements(pyramid, shapes, int(corners - 1, int64), [5_int64, 4_int64], zero_based=.true.)
      if (form == 4) call mesh%set_elements(pyramid, shapes, corners, offsets=[1, 6, 10])
      call mesh%geometry(measures)
      call expect(mesh%dim() == 3 .and. all(abs(measures - [4.0_dp, 2.0_dp]) < 1e-14_dp), 'the volumes of elements')
    end do
    call rule%build_faces(mesh, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_UNSUPPORTED, 'no face numbers')

    call mesh%set_elements(u_shape, SBC_TRIANGLE, [1, 2, 3, 1, 3, 8])
    call mesh%geometry(measures)
    call expect_close(sum(measures), 9.0_dp, 'one shape for all')
    call mesh%set_elements(u_shape, SBC_QUADRILATERAL, reshape([4, 7, 6, 5, 4, 6, 7, 5], [4, 2]), skip_bad=.true.)
    call mesh%statuses(statuses)
    call expect(all(statuses == [SBC_OK, SBC_ERR_GEOMETRY]), 'the statuses of elements')
    call mesh%set_elements(pyramid, shapes, corners(:8), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'just the corners')
    call mesh%set_elements(pyramid, 42_int32, corners, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'shape 42')
    call expect(mesh%n_cells() == 0, 'a failure unsets the mesh')
  end subroutine element_mesh

  subroutine c_names()
    use, intrinsic :: iso_c_binding, only: c_int32_t, c_ptr
    use sbc_c
    type(c_ptr) :: cell
    real(dp) :: area
    cell = sbc_region_new()
    call expect(sbc_region_set_polygon(cell, 8_c_int32_t, u_shape, 0_c_int32_t, flags=SBC_ONE_BASED) == SBC_OK, 'NULL')
    call expect(sbc_region_geometry(cell, measure=area) == SBC_OK, 'outputs that are left out')
    call expect_close(area, 7.0_dp, 'the area through sbc_c')
    call sbc_region_free(cell)
  end subroutine c_names
end program test_integrals
