! The two sides of a cut region.
submodule(sbc_regions) sbc_regions_cuts
  use, intrinsic :: iso_c_binding, only: c_associated, c_null_ptr
  use sbc_handles, only: writable
  implicit none

contains

  module procedure split
    type(outcome) :: problem
    type(c_ptr) :: own, lower, upper
    own = region_handle(self, problem)
    call problem%need_shape('point', shape(point), [self%dim()])
    call problem%need_shape('normal', shape(normal), [self%dim()])
    lower = side_handle(below, problem)
    upper = side_handle(above, problem)
    if (problem%ok()) call problem%take(sbc_region_split(own, point, normal, lower, upper))
    if (.not. (problem%ok() .or. c_associated(own, lower))) call discard(below)
    if (.not. (problem%ok() .or. c_associated(own, upper))) call discard(above)
    call problem%report('sbc_region%split', stat, errmsg)
  end procedure split

  module procedure split_level_set
    type(outcome) :: problem
    type(c_ptr) :: own, lower, upper
    own = region_handle(self, problem)
    lower = side_handle(below, problem)
    upper = side_handle(above, problem)
    if (problem%ok()) call problem%take(sbc_region_split_level_set(own, extent(shape(values)), values, lower, upper))
    if (.not. (problem%ok() .or. c_associated(own, lower))) call discard(below)
    if (.not. (problem%ok() .or. c_associated(own, upper))) call discard(above)
    call problem%report('sbc_region%split_level_set', stat, errmsg)
  end procedure split_level_set

  ! The handle to fill, which is NULL for a side that is left out.
  type(c_ptr) function side_handle(side, problem)
    type(sbc_region), intent(inout), optional :: side
    type(outcome), intent(inout) :: problem
    side_handle = c_null_ptr
    if (present(side)) side_handle = writable(side%held, a_region, problem)
  end function side_handle

  subroutine discard(side)
    type(sbc_region), intent(inout), optional :: side
    if (present(side)) call side%free()
  end subroutine discard
end submodule sbc_regions_cuts
