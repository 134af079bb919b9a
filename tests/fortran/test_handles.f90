! The C handles of objects, regions of many patches, and integrands that end the region they are integrated over.
module test_handles_integrands
  use checks
  use sbc
  implicit none
  type(sbc_region), target :: victim

contains

  real(dp) function meddler(x, context)
    real(dp), intent(in) :: x(:)
    class(*), intent(inout) :: context
    type(sbc_region), pointer :: alias
    alias => victim
    meddler = x(1)
    select type (context)
    type is (integer)
      if (context == 1) call alias%set_box([0.0_dp], [9.0_dp])
      if (context == 2) call alias%free()
    end select
  end function meddler
end module test_handles_integrands

program test_handles
  use, intrinsic :: iso_c_binding
  use checks
  use sbc
  use sbc_c, only: sbc_region_geometry, sbc_region_set_box, sbc_rule_build, sbc_rule_copy, sbc_rule_free, sbc_rule_new, &
                   sbc_rule_size, sbc_rule_cancellation
  use test_handles_integrands
  implicit none
  call many_handles()
  call many_patches()
  call meddling()

contains

  ! More than a thread keeps unpacked.
  subroutine many_handles()
    type(sbc_region) :: cells(30)
    type(sbc_rule) :: rule
    type(sbc_options) :: options
    type(c_ptr) :: handles(size(cells)), own
    real(dp) :: area
    integer :: k
    do k = 1, size(cells)
      call cells(k)%set_polygon(u_shape * real(k, dp))
      handles(k) = cells(k)%handle()
    end do
    do k = 1, size(cells)
      call expect(sbc_region_geometry(handles(k), area) == SBC_OK, 'a handle can be read')
      call expect_close(area, real(7 * k**2, dp), 'each handle is its own region')
    end do
    call expect(sbc_region_set_box(handles(1), 1_c_int32_t, [0.0_dp], [1.0_dp]) == SBC_ERR_ARGUMENT, 'only for reading')
    call options%set_degree(6)
    call rule%build(cells(2), options)
    own = sbc_rule_new()
    call expect(sbc_rule_build(own, handles(2), options%handle()) == SBC_OK, 'a C rule of Fortran objects')
    call expect(sbc_rule_size(own) == sbc_rule_size(rule%handle()), 'the same rule')
    call rule%build_boundary(cells(3))
    call expect(sbc_rule_copy(own, rule%handle()) == SBC_OK, 'a C copy of a Fortran rule')
    call expect(sbc_rule_size(own) == int(rule%size(), c_int64_t), 'the same size')
    call expect_close(sbc_rule_cancellation(rule%handle()), 1.0_dp, 'a positive rule')
    call sbc_rule_free(own)
  end subroutine many_handles

  ! Ten regions grow in turn, so each is also unpacked halfway; one is continued by its copy.
  subroutine many_patches()
    integer, parameter :: n = 60
    type(sbc_region) :: cells(10), copy
    real(dp) :: ends(2, 2), angles(2)
    integer :: j, k
    do j = 1, size(cells)
      call cells(j)%begin(2)
    end do
    do k = 1, n
      if (k == n) copy = cells(1)
      angles = 2 * pi * real(mod([k - 1, k], n), dp) / n
      ends(1, :) = cos(angles)
      ends(2, :) = sin(angles)
      do j = 1, merge(size(cells), 1, k <= n / 2)
        if (mod(k, 2) == 0) call cells(j)%add_facet(ends * real(j, dp))
        if (mod(k, 2) == 1) call cells(j)%add_nurbs(1, ends * real(j, dp))
      end do
    end do
    call copy%add_facet(ends)
    call copy%end()
    call cells(1)%end()
    call cells(5)%add_facet(reshape([-5.0_dp, 0.0_dp, 5.0_dp, 0.0_dp], [2, 2]))
    call cells(5)%end()
    call expect_close(cells(1)%measure(), n * sin(2 * pi / n) / 2, 'a region of many patches')
    call expect_close(copy%measure(), cells(1)%measure(), 'a copy that was made while it was built')
    call expect_close(cells(5)%measure(), 12.5_dp * cells(1)%measure(), 'a region that waited')
  end subroutine many_patches

  subroutine meddling()
    real(dp) :: integral
    integer :: how
    do how = 1, 2
      call victim%set_polygon(u_shape)
      call victim%integrate_adaptive(meddler, integral, 1e-10_dp, context=how)
      call expect_close(integral, 10.5_dp, 'the call keeps the region that it began with')
    end do
  end subroutine meddling
end program test_handles
