! A map and its context last as long as any region that uses them, and no longer; valgrind watches for that.
module test_maps_patches
  use checks
  use sbc, only: sbc_region
  implicit none

  type :: ellipse
    real(dp), allocatable :: axes(:)
  end type ellipse

  type :: shared_height
    real(dp), pointer :: height => null()
  contains
    final :: flatten
  end type shared_height

  type(sbc_region), pointer :: victim => null()

contains

  subroutine flatten(self)
    type(shared_height), intent(inout) :: self
    if (associated(self%height)) self%height = 0
  end subroutine flatten

  subroutine round(t, x, tangents, context, stat)
    real(dp), intent(in) :: t(:)
    real(dp), intent(out) :: x(:), tangents(:, :)
    class(*), intent(in) :: context
    integer, intent(inout) :: stat
    if (associated(victim)) call victim%free()
    select type (context)
    type is (ellipse)
      x = context%axes * [cos(2 * pi * t), sin(2 * pi * t)]
      tangents(:, 1) = 2 * pi * context%axes * [-sin(2 * pi * t), cos(2 * pi * t)]
    class default
      stat = 42
    end select
  end subroutine round

  ! z = height (1 - x^2 - y^2), or the plane z = 0 without a height.
  subroutine dome(t, x, tangents, context, stat)
    real(dp), intent(in) :: t(:)
    real(dp), intent(out) :: x(:), tangents(:, :)
    class(*), intent(in) :: context
    integer, intent(inout) :: stat
    real(dp) :: height
    height = 0
    select type (context)
    type is (real(dp))
      height = context
    type is (shared_height)
      height = context%height
    type is (character(*))
      height = merge(3, 0, context == 'three, in words')
    end select
    x = [t, height * (1 - sum(t**2))]
    tangents(:, 1) = [1.0_dp, 0.0_dp, -2 * height * t(1)]
    tangents(:, 2) = [0.0_dp, 1.0_dp, -2 * height * t(2)]
    stat = 0
  end subroutine dome
end module test_maps_patches

program test_maps
  use checks
  use sbc
  use test_maps_patches
  implicit none
  call copies()
  call domains()
  call threads()
  call failure()
  call contexts()
  call a_map_ends_its_region()

contains

  subroutine set_ellipse(cell, a, b)
    type(sbc_region), intent(inout) :: cell
    integer, intent(in) :: a, b
    type(ellipse) :: context
    allocate (context%axes, source=real([a, b], dp))
    call cell%begin(2)
    call cell%add_mapped(round, context)
    context%axes = 0
    call cell%end()
  end subroutine set_ellipse

  ! A new rule calls the map again.
  real(dp) function summed(cell)
    type(sbc_region), intent(in) :: cell
    type(sbc_rule) :: rule
    call rule%build(cell)
    summed = sum(rule%weights())
  end function summed

  subroutine copies()
    type(sbc_region) :: first, second
    type(sbc_region), allocatable :: twin
    call set_ellipse(first, 2, 3)
    call set_ellipse(second, 1, 1)
    second = first
    call set_ellipse(first, 4, 5)
    first = first
    call expect_close(summed(first), 20 * pi, 'a refilled region', 1e-10_dp)
    call first%free()
    call expect_close(summed(second), 6 * pi, 'a copy outlives its original', 1e-10_dp)

    call first%begin(2)
    call first%add_mapped(round, ellipse([2.0_dp, 3.0_dp]))
    allocate (twin, source=first)
    call twin%add_mapped(round, ellipse([1.0_dp, 1.0_dp]), reversed=.true.)
    call first%free()
    call twin%end()
    call expect_close(summed(twin), 5 * pi, 'a changed duplicate outlives its original', 1e-10_dp)
  end subroutine copies

  subroutine domains()
    type(sbc_region) :: disc, solid, copy
    type(sbc_rule) :: rule
    call set_ellipse(disc, 1, 1)
    call solid%begin(3)
    call solid%add_mapped(dome, 3.0_dp, disc)
    call solid%add_mapped(dome, domain=disc, reversed=.true.)
    call solid%end()
    copy = solid
    call solid%begin(3)
    call solid%add_nurbs([1, 1], reshape([real(dp) :: 0, 0, 0, 4, 0, 0, 0, 4, 0, 4, 4, 0], [3, 2, 2]), &
                         [real(dp) :: -1, -1, 1, 1, -1, -1, 1, 1], domain=disc)
    call solid%end(as_given=.true.)
    call disc%free()
    call expect_close(summed(copy), 1.5_dp * pi, 'mapped patches outlive their mapped domain', 1e-10_dp)
    call copy%free()
    call rule%build_boundary(solid)
    call expect_close(sum(rule%weights()), 4 * pi, 'a spline outlives its mapped domain', 1e-10_dp)
  end subroutine domains

  subroutine threads()
    type(sbc_region) :: shared
    real(dp) :: areas(40)
    integer :: k
    call set_ellipse(shared, 1, 2)
    !$omp parallel do
    do k = 1, size(areas)
      areas(k) = area_of_copy(shared)
    end do
    do k = 1, size(areas)
      call expect_close(areas(k), 2 * pi, 'threads copy a shared region', 1e-10_dp)
    end do
  end subroutine threads

  real(dp) function area_of_copy(original)
    type(sbc_region), intent(in) :: original
    type(sbc_region) :: copy
    integer :: k
    do k = 1, 100
      call copy%free()
      copy = original
    end do
    area_of_copy = summed(copy)
  end function area_of_copy

  subroutine contexts()
    type(sbc_region) :: disc, solid
    type(shared_height) :: shared
    real(dp), target :: height
    integer :: kind
    height = 3
    shared%height => height
    call set_ellipse(disc, 1, 1)
    do kind = 1, 2
      call solid%begin(3)
      if (kind == 1) call solid%add_mapped(dome, shared, disc)
      if (kind == 2) call solid%add_mapped(dome, 'three, in words', disc)
      call solid%add_mapped(dome, domain=disc, reversed=.true.)
      call solid%end()
      call expect_close(summed(solid), 1.5_dp * pi, 'a context with a finaliser, or a string', 1e-10_dp)
    end do
  end subroutine contexts

  subroutine a_map_ends_its_region()
    type(sbc_region), target, save :: cell
    call set_ellipse(cell, 2, 3)
    victim => cell
    call expect_close(summed(cell), 6 * pi, 'the call keeps the context that it began with', 1e-10_dp)
    victim => null()
  end subroutine a_map_ends_its_region

  subroutine failure()
    type(sbc_region) :: cell
    character(300) :: errmsg
    integer :: stat
    call cell%begin(2)
    call cell%add_mapped(round, stat=stat, errmsg=errmsg)
    if (stat == 0) call cell%end(stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_CALLBACK, '42')
  end subroutine failure
end program test_maps
