! Regions built patch by patch.
submodule(sbc_regions) sbc_regions_patches
  use, intrinsic :: iso_c_binding, only: c_null_ptr
  use sbc_handles, only: keep_maps
  use sbc_lists, only: int32_of
  use sbc_maps, only: call_map, describe_context
  implicit none

contains

  ! The handle of a region that takes patches.
  type(c_ptr) function unfinished(self, problem)
    class(sbc_region), intent(inout) :: self
    type(outcome), intent(inout) :: problem
    type(kept_map), pointer :: maps
    if (self%begun == 0) call problem%fail('the region takes patches only after begin, and until end or a failure')
    maps => maps_of(self%held, problem)
    unfinished = new_draft(SBC_IMAGE_REGION, self%image, problem, keep=.true.)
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
    trims = image_handle(domain%image)
    if (sbc_region_dim(trims) == 0) call problem%fail('the domain is unset')
    maps => maps_of(domain%held, problem)
  end subroutine read_domain

  module procedure begin
    type(outcome) :: problem
    type(c_ptr) :: own
    own = afresh(self, problem)
    if (problem%ok()) call problem%take(sbc_region_begin(own, int32_of(dim)))
    self%begun = dim
    call conclude(self, own, 'sbc_region%begin', problem, stat, errmsg)
  end procedure begin

  module procedure add_facet
    type(outcome) :: problem
    type(c_ptr) :: own
    own = unfinished(self, problem)
    call problem%need_shape('x', shape(x), [self%begun, -1])
    if (problem%ok()) call problem%take(sbc_region_add_facet(own, extent(shape(x)), x, facing(reversed)))
    call conclude(self, own, 'sbc_region%add_facet', problem, stat, errmsg)
  end procedure add_facet

  module procedure nurbs_curve
    call self%add_nurbs([degree], [size(points, 2)], points, knots, weights, domain, reversed, stat, errmsg)
  end procedure nurbs_curve

  module procedure nurbs_surface
    type(outcome) :: problem
    type(c_ptr) :: own
    integer :: sizes(2)
    sizes = [size(points, 2), size(points, 3)]
    if (self%begun /= 0) call problem%need_shape('points', shape(points), [self%begun, -1, -1])
    if (present(weights)) call problem%need_shape('weights', shape(weights), sizes)
    call add_tensor_patch(self, own, degrees, sizes, points, knots, weights, domain, reversed, problem)
    call conclude(self, own, 'sbc_region%add_nurbs', problem, stat, errmsg)
  end procedure nurbs_surface

  module procedure nurbs_patch
    type(outcome) :: problem
    type(c_ptr) :: own
    integer :: n
    ! In reals, the product cannot overflow.
    n = int(min(product(real(max(sizes, 0), c_double)), real(huge(1_c_int32_t), c_double)))
    if (self%begun /= 0) call problem%need_shape('points', shape(points), [self%begun, n])
    if (present(weights)) call problem%need_shape('weights', shape(weights), [n])
    call add_tensor_patch(self, own, degrees, sizes, points, knots, weights, domain, reversed, problem)
    call conclude(self, own, 'sbc_region%add_nurbs', problem, stat, errmsg)
  end procedure nurbs_patch

  subroutine add_tensor_patch(self, own, degrees, sizes, points, knots, weights, domain, reversed, problem)
    class(sbc_region), intent(inout) :: self
    type(c_ptr), intent(out) :: own
    integer, intent(in) :: degrees(:), sizes(:)
    real(c_double), intent(in) :: points(*)
    real(c_double), intent(in), optional :: knots(:), weights(*)
    type(sbc_region), intent(in), optional :: domain
    logical, intent(in), optional :: reversed
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: trims
    type(kept_map), pointer :: of_domain
    integer(c_int32_t) :: narrowed(8, 2)  ! begin takes no more dimensions
    own = unfinished(self, problem)
    call problem%need_shape('degrees', shape(degrees), [self%begun - 1])
    call problem%need_shape('sizes', shape(sizes), shape(degrees))
    call read_domain(domain, trims, of_domain, problem)
    if (.not. problem%ok()) return
    if (present(knots)) call problem%need_shape('knots', shape(knots), [sum(sizes + max(0, min(degrees, 1000)) + 1)])
    if (.not. problem%ok()) return
    if (associated(of_domain)) call keep_maps(self%held, of_domain, problem)
    if (.not. problem%ok()) return
    narrowed(:size(degrees), 1) = int32_of(degrees)
    narrowed(:size(degrees), 2) = int32_of(sizes)
    ! Left to pack an absent array, gfortran reads a variable that it never set.
    if (present(knots)) then
      call problem%take( &
        sbc_region_add_nurbs(own, narrowed(:, 1), narrowed(:, 2), knots, points, weights, trims, facing(reversed)))
    else
      call problem%take(sbc_region_add_nurbs(own, narrowed(:, 1), narrowed(:, 2), points=points, weights=weights, &
                                             domain=trims, flags=facing(reversed)))
    end if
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
    call conclude(self, own, 'sbc_region%add_bezier_triangle', problem, stat, errmsg)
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
    type(kept_map), pointer :: of_domain
    integer(c_int64_t), allocatable :: words(:)
    class(*), pointer :: kept
    own = unfinished(self, problem)
    call read_domain(domain, trims, of_domain, problem)
    kept => null()
    if (problem%ok()) call describe_context(context, words, kept, problem, map)
    if (associated(of_domain) .or. associated(kept)) call keep_maps(self%held, of_domain, problem, kept)
    if (problem%ok()) call problem%take( &
      sbc_image_add_mapped(own, c_funloc(call_map), extent(shape(words)), words, trims, facing(reversed)))
    call conclude(self, own, 'sbc_region%add_mapped', problem, stat, errmsg)
  end subroutine add_mapped

  module procedure finish
    type(outcome) :: problem
    type(c_ptr) :: own
    own = unfinished(self, problem)
    if (problem%ok()) call problem%take(sbc_region_end(own, merge(SBC_AS_GIVEN, 0_c_int32_t, is_true(as_given))))
    self%begun = 0
    call conclude(self, own, 'sbc_region%end', problem, stat, errmsg)
  end procedure finish
end submodule sbc_regions_patches
