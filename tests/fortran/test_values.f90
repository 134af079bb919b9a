! Rules, regions, level sets and options are values in every statement. A mesh is right in each, or says that it is stale.
module rule_values
  use checks
  use sbc, thing => sbc_rule
  include 'records.inc'
  logical, parameter :: may_be_stale = .false.

contains

  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    type(sbc_region) :: cell
    call cell%set_box([0.0_dp], [real(n, dp)])
    call v%build(cell)
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    number_of = nint(sum(v%weights()))
  end function number_of

  include 'idioms.inc'
end module rule_values

module region_values
  use checks
  use sbc, thing => sbc_region
  include 'records.inc'
  logical, parameter :: may_be_stale = .false.

contains

  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    call v%set_polygon(u_shape * real(n, dp))
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    type(sbc_rule) :: rule
    call rule%build(v)
    number_of = nint(sqrt(sum(rule%weights()) / 7))
  end function number_of

  include 'idioms.inc'
end module region_values

module option_values
  use checks
  use sbc, thing => sbc_options
  include 'records.inc'
  logical, parameter :: may_be_stale = .false.

contains

  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    call v%set_orders(n)
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    type(sbc_region) :: cell
    type(sbc_rule) :: rule
    call cell%set_box([0.0_dp], [1.0_dp])
    call rule%build(cell, v)
    number_of = rule%size() / 2
  end function number_of

  include 'idioms.inc'
end module option_values

module mapped_values
  use checks
  use sbc, thing => sbc_region
  include 'records.inc'
  logical, parameter :: may_be_stale = .false.

  type :: wheel
    real(dp) :: center(2), radius
  end type wheel

contains

  subroutine circle(t, x, tangents, context, stat)
    real(dp), intent(in) :: t(:)
    real(dp), intent(out) :: x(:), tangents(:, :)
    class(*), intent(in) :: context
    integer, intent(inout) :: stat
    select type (context)
    type is (wheel)
      x = context%center + context%radius * [cos(2 * pi * t), sin(2 * pi * t)]
      tangents(:, 1) = 2 * pi * context%radius * [-sin(2 * pi * t), cos(2 * pi * t)]
    class default
      stat = 1
    end select
  end subroutine circle

  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    call v%begin(2)
    call v%add_mapped(circle, wheel([1.0_dp, 2.0_dp], real(n, dp)))
    call v%end()
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    number_of = nint(sqrt(v%measure() / pi))
  end function number_of

  include 'idioms.inc'
end module mapped_values

module level_set_values
  use checks
  use sbc, thing => sbc_level_set
  include 'records.inc'
  logical, parameter :: may_be_stale = .false.

contains

  subroutine wall(x, value, gradient, cell, context, stat)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value, gradient(:)
    integer, intent(in) :: cell
    class(*), intent(in) :: context
    integer, intent(inout) :: stat
    select type (context)
    type is (integer)
      value = x(1) - real(context, dp)
      gradient = [1, 0]
    class default
      stat = cell
    end select
  end subroutine wall

  ! An odd number is a function, and an even one a polynomial.
  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    if (mod(n, 2) == 1) call v%set_function(2, wall, n)
    if (mod(n, 2) == 0) call v%set_polynomial(2, real([-n, 1, 0], dp))
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    type(sbc_region) :: cell
    type(sbc_rule) :: rule
    call cell%set_box([0.0_dp, 0.0_dp], [10.0_dp, 1.0_dp])
    call rule%build_cut(cell, v)
    number_of = nint(sum(rule%weights(1)))
  end function number_of

  include 'idioms.inc'
end module level_set_values

module mesh_handles
  use checks
  use sbc, thing => sbc_mesh
  include 'records.inc'
  logical, parameter :: may_be_stale = .true.

contains

  subroutine set(v, n)
    type(thing), intent(inout) :: v
    integer, intent(in) :: n
    call v%set_polygons(u_shape * real(n, dp), reshape([1, 2, 3, 4, 5, 6, 7, 8], [8, 1]))
  end subroutine set

  integer function number_of(v)
    type(thing), intent(in) :: v
    real(dp) :: area(1)
    character(300) :: errmsg
    integer :: stat
    number_of = -1
    call v%geometry(measures=area, stat=stat, errmsg=errmsg)
    if (stat == 0) number_of = nint(sqrt(area(1) / 7))
    if (stat /= 0) call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'duplicated without assignment')
  end function number_of

  include 'idioms.inc'
end module mesh_handles

program test_values
  use level_set_values, only: level_sets => try_idioms
  use mapped_values, only: mapped_regions => try_idioms
  use mesh_handles, only: meshes => try_idioms
  use option_values, only: options => try_idioms
  use region_values, only: regions => try_idioms
  use rule_values, only: rules => try_idioms
  implicit none
  integer :: round
  ! Later rounds get the addresses that earlier ones freed.
  do round = 1, 3
    call rules()
    call regions()
    call options()
    call mapped_regions()
    call level_sets()
    call meshes()
  end do
end program test_values
