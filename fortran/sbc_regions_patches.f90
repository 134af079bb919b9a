! Regions built patch by patch.
submodule(sbc_regions) sbc_regions_patches
  use, intrinsic :: iso_c_binding, only: c_null_ptr
  use sbc_handles, only: writable
  use sbc_lists, only: int32_of
  use sbc_maps, only: call_map, drop_maps, kept_map, push_map
  implicit none

contains

  ! The handle of a region that takes patches.
  type(c_ptr) function unfinished(self, problem)
    class(sbc_region), intent(inout) :: self
    type(outcome), intent(inout) :: problem
    if (self%begun == 0) call problem%fail('the region takes patches only after begin, and until end or a failure')
    unfinished = readable(self%held, problem)
    if (problem%ok()) unfinished = writable(self%held, a_region, problem)
  end function unfinished

  pure integer(c_int32_t) function facing(reversed)
    logical, intent(in), optional :: reversed
    facing = merge(SBC_REVERSED, 0_c_int32_t, is_true(reversed))
  end function facing

  ! The domain's handle and maps, or none.
  subroutine read_domain(domain, trims, maps, problem)
    type(sbc_region), intent(in), optional :: domain
    type(c_ptr), intent(out) :: trims
    type(kept_map), pointer, intent(out) :: maps
    type(outcome), intent(inout) :: problem
    trims = c_null_ptr
    maps => null()
    if (.not. present(domain)) return
    trims = readable(domain%held, problem)
    if (sbc_region_dim(trims) == 0) call problem%fail('the domain is unset')
    if (problem%ok()) maps => domain%held%maps
  end subroutine read_domain

  module procedure begin
    type(outcome) :: problem
    type(c_ptr) :: own
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_begin(own, int32_of(dim)))
    if (problem%ok()) call drop_maps(self%held%maps)
    self%begun = dim
    call conclude(self, 'begin', problem, stat, errmsg)
  end procedure begin

  module procedure add_facet
    type(outcome) :: problem
    type(c_ptr) :: own
    own = unfinished(self, problem)
    call problem%need_shape('x', shape(x), [self%begun, -1])
    if (problem%ok()) call problem%take(sbc_region_add_facet(own, extent(shape(x)), x, facing(reversed)))
    call conclude(self, 'add_facet', problem, stat, errmsg)
  end procedure add_facet

  module procedure nurbs_curve
    call self%add_nurbs([degree], [size(points, 2)], points, knots, weights, domain, reversed, stat, errmsg)
  end procedure nurbs_curve

  module procedure nurbs_surface
    type(outcome) :: problem
    integer :: sizes(2)
    sizes = [size(points, 2), size(points, 3)]
    if (self%begun /= 0) call problem%need_shape('points', shape(points), [self%begun, -1, -1])
    if (present(weights)) call problem%need_shape('weights', shape(weights), sizes)
    call add_tensor_patch(self, degrees, sizes, points, knots, weights, domain, reversed, problem)
    call conclude(self, 'add_nurbs', problem, stat, errmsg)
  end procedure nurbs_surface

  module procedure nurbs_patch
    type(outcome) :: problem
    integer :: n
    ! In reals, the product cannot overflow.
    n = int(min(product(real(max(sizes, 0), c_double)), real(huge(1_c_int32_t), c_double)))
    if (self%begun /= 0) call problem%need_shape('points', shape(points), [self%begun, n])
    if (present(weights)) call problem%need_shape('weights', shape(weights), [n])
    call add_tensor_patch(self, degrees, sizes, points, knots, weights, domain, reversed, problem)
    call conclude(self, 'add_nurbs', problem, stat, errmsg)
  end procedure nurbs_patch

  subroutine add_tensor_patch(self, degrees, sizes, points, knots, weights, domain, reversed, problem)
    class(sbc_region), intent(inout) :: self
    integer, intent(in) :: degrees(:), sizes(:)
    real(c_double), intent(in) :: points(*)
    real(c_double), intent(in), optional :: knots(:), weights(*)
    type(sbc_region), intent(in), optional :: domain
    logical, intent(in), optional :: reversed
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: own, trims
    type(kept_map), pointer :: of_domain
    real(c_double), allocatable :: packed(:)
    own = unfinished(self, problem)
    call problem%need_shape('degrees', shape(degrees), [self%begun - 1])
    call problem%need_shape('sizes', shape(sizes), shape(degrees))
    call read_domain(domain, trims, of_domain, problem)
    if (.not. problem%ok()) return
    if (present(knots)) call problem%need_shape('knots', shape(knots), [sum(sizes + max(0, min(degrees, 1000)) + 1)])
    if (.not. problem%ok()) return
    ! Left to pack an absent array, gfortran reads a variable that it never set.
    if (present(knots)) allocate (packed, source=knots)
    if (associated(of_domain)) call push_map(self%held%maps, of_domain)
    call problem%take( &
      sbc_region_add_nurbs(own, int32_of(degrees), int32_of(sizes), packed, points, weights, trims, facing(reversed)))
  end subroutine add_tensor_patch

  module procedure add_bezier_triangle
    type(outcome) :: problem
    type(c_ptr) :: own
    integer :: n
    own = unfinished(self, problem)
    ! The C library refuses a degree outside this range before it reads a point.
    n = -1
    if (degree >= 0 .and. degree <= 1000) n = (degree + 1) * (degree + 2) / 2
    call problem%need_shape('points', shape(points), [3, n])
    if (present(weights)) call problem%need_shape('weights', shape(weights), [n])
    if (problem%ok()) call problem%take( &
      sbc_region_add_bezier_triangle(own, int32_of(degree), points, weights, facing(reversed)))
    call conclude(self, 'add_bezier_triangle', problem, stat, errmsg)
  end procedure add_bezier_triangle

  ! In the short form, gfortran 12 forgets the interface of map.
  module subroutine add_mapped(self, map, context, domain, reversed, stat, errmsg)
    class(sbc_region), intent(inout) :: self
    procedure(sbc_map) :: map
    class(*), intent(in), optional :: context
    type(sbc_region), intent(in), optional :: domain
    logical, intent(in), optional :: reversed
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own, trims
    type(kept_map), pointer :: of_domain, kept
    own = unfinished(self, problem)
    call read_domain(domain, trims, of_domain, problem)
    if (problem%ok()) then
      call push_map(self%held%maps, of_domain)
      kept => self%held%maps
      kept%map => map
      if (present(context)) then
        allocate (kept%context, source=context)
      else
        allocate (kept%context, source=.false.)
      end if
      call problem%take(sbc_region_add_mapped(own, c_funloc(call_map), c_loc(kept), trims, facing(reversed)))
    end if
    call conclude(self, 'add_mapped', problem, stat, errmsg)
  end subroutine add_mapped

  module procedure finish
    type(outcome) :: problem
    type(c_ptr) :: own
    own = unfinished(self, problem)
    if (problem%ok()) call problem%take(sbc_region_end(own, merge(SBC_AS_GIVEN, 0_c_int32_t, is_true(as_given))))
    self%begun = 0
    call conclude(self, 'end', problem, stat, errmsg)
  end procedure finish
end submodule sbc_regions_patches
