! Smooth level sets in each form, and the rules that they cut.
module balls
  use checks
  implicit none
  type :: ball
    real(dp), allocatable :: center(:)
    real(dp) :: radius
  end type ball

contains

  subroutine distance(x, value, gradient, cell, context, stat)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value, gradient(:)
    integer, intent(in) :: cell
    class(*), intent(in) :: context
    integer, intent(inout) :: stat
    select type (context)
    type is (ball)
      value = norm2(x - context%center) - context%radius
      gradient = (x - context%center) / norm2(x - context%center)
    class default
      stat = 100 + cell
    end select
  end subroutine distance
end module balls

program test_level_sets
  use balls
  use sbc
  implicit none
  real(dp), parameter :: zero(2) = 0, one(2) = 1, within = 1e-9_dp
  real(dp), parameter :: circle(6) = [-1, 0, 0, 1, 0, 1], corners(2, 4) = reshape([0, 0, 1, 0, 1, 1, 0, 1], [2, 4])
  call each_form()
  call on_a_mesh()
  call refusals()

contains

  subroutine each_form()
    type(sbc_level_set) :: forms(2), plane
    type(sbc_level_set), allocatable :: copies(:)
    type(sbc_region) :: cell
    type(sbc_rule) :: volume, surface
    type(ball) :: disc
    integer :: k
    disc%center = zero
    disc%radius = 0.8_dp
    call cell%set_box(zero, one)
    call forms(1)%set_polynomial(2, circle, center=zero, scale=0.8_dp)
    call forms(2)%set_function(2, distance, disc)
    disc%radius = 9
    allocate (copies(2))
    copies(1) = forms(1)
    copies(2) = forms(2)
    copies(2) = copies(2)
    call forms%free()
    call plane%set_nodal(SBC_QUADRILATERAL, corners, corners(1, :) - corners(2, :))
    do k = 1, 2
      call volume%build_cut(cell, copies(k), surface=surface)
      call expect_close(sum(volume%weights(1)), 0.16_dp * pi, 'a quarter of a disc', within)
      call expect_close(sum(surface%weights()), 0.4_dp * pi, 'a quarter of a circle', within)
      call volume%build_cut(cell, copies(k), plane, surface=surface)
      call expect_close(sum(volume%weights(3)), 0.08_dp * pi, 'half of that', within)
      call expect_close(sum(surface%weights(3)), 0.8_dp, 'its radius', within)
      call surface%build_cut_boundary(cell, copies(k))
      call expect_close(sum(surface%weights(2)), 0.2_dp, 'the part of the first edge that is above', within)
    end do
  end subroutine each_form

  subroutine on_a_mesh()
    type(sbc_level_set) :: phi
    type(sbc_mesh) :: mesh
    type(sbc_rule) :: volume
    character(200) :: errmsg
    integer :: stat
    call mesh%set_polygons(corners, reshape([1, 2, 3, 1, 3, 4], [3, 2]))
    call phi%set_polynomial(2, circle)
    call volume%build_cut_cells(mesh, phi)
    call expect(volume%parts() == 4, 'two parts for each cell')
    call expect_close(sum(volume%weights(3)), pi / 8, 'the second cell, below', within)
    call phi%set_function(2, distance)
    call volume%build_cut_cells(mesh, phi, first=2, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_CALLBACK, 'returned 102')
    call expect(volume%parts() == 0, 'an unset rule')
  end subroutine on_a_mesh

  subroutine refusals()
    type(sbc_level_set) :: phi
    type(sbc_region) :: cell
    type(sbc_rule) :: volume
    type(sbc_level_set), allocatable :: twin
    type(ball) :: disc
    character(200) :: errmsg
    integer :: stat
    call cell%set_box(zero, one)
    disc%center = zero
    disc%radius = 0.8_dp
    call phi%set_function(2, distance, disc)
    allocate (twin, source=phi)
    call volume%build_cut(cell, twin)
    call phi%free()
    call volume%build_cut(cell, twin, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'duplicated without assignment')
    call phi%set_polynomial(2, circle)
    call phi%set_polynomial(2, circle(:5), stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'coefficients has the shape (5), but needs (6)')
    call volume%build_cut(cell, phi, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'phi is unset')
    call phi%set_nodal(SBC_TETRAHEDRON, corners, circle(:4), stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'nodes has the shape (2, 4), but needs (3, 4)')
    call phi%set_function(4, distance, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'dim is 4')
  end subroutine refusals
end program test_level_sets
