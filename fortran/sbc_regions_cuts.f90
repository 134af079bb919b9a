! The two sides of a cut region.
submodule(sbc_regions) sbc_regions_cuts
  use, intrinsic :: iso_c_binding, only: c_null_ptr
  implicit none

contains

  module procedure split
    type(outcome) :: problem
    type(c_ptr) :: own, drafts(2)
    call open_sides(self, below, above, own, drafts, problem)
    call problem%need_shape('point', shape(point), [self%dim()])
    call problem%need_shape('normal', shape(normal), [self%dim()])
    if (problem%status == SBC_OK) call problem%take(sbc_region_split(own, point, normal, drafts(1), drafts(2)))
    call close_sides(self, below, above, drafts, problem)
    call problem%report('sbc_region%split', stat, errmsg)
  end procedure split

  module procedure split_level_set
    type(outcome) :: problem
    type(c_ptr) :: own, drafts(2)
    call open_sides(self, below, above, own, drafts, problem)
    if (problem%status == SBC_OK) call problem%take( &
      sbc_region_split_level_set(own, extent(shape(values)), values, drafts(1), drafts(2)))
    call close_sides(self, below, above, drafts, problem)
    call problem%report('sbc_region%split_level_set', stat, errmsg)
  end procedure split_level_set

  logical function are_one(region, other)
    type(sbc_region), intent(in), optional, target :: region, other
    type(sbc_region), pointer :: same
    are_one = present(region) .and. present(other)
    if (.not. are_one) return
    same => region
    are_one = associated(same, other)
  end function are_one

  ! The draft of a side that is left out is NULL.
  subroutine open_sides(self, below, above, own, drafts, problem)
    type(sbc_region), intent(in), target :: self
    type(sbc_region), intent(inout), optional, target :: below, above
    type(c_ptr), intent(out) :: own, drafts(2)
    type(outcome), intent(inout) :: problem
    own = region_handle(self, problem)
    if (any([are_one(self, below), are_one(self, above)])) call problem%fail('a side cannot be the region that is cut')
    if (are_one(below, above)) call problem%fail('below and above are the same region')
    drafts = c_null_ptr
    if (present(below) .and. problem%ok()) drafts(1) = afresh(below, problem)
    if (present(above) .and. problem%ok()) drafts(2) = afresh(above, problem)
  end subroutine open_sides

  ! A failure leaves both sides unset, but never the region that is cut.
  subroutine close_sides(self, below, above, drafts, problem)
    type(sbc_region), intent(in), target :: self
    type(sbc_region), intent(inout), optional, target :: below, above
    type(c_ptr), intent(in) :: drafts(2)
    type(outcome), intent(inout) :: problem
    logical :: is_side(2)
    is_side = .not. [are_one(self, below), are_one(self, above)]
    is_side = is_side .and. [present(below), present(above)]
    if (is_side(1)) call store_draft(SBC_IMAGE_REGION, drafts(1), below%image, problem)
    if (is_side(2)) call store_draft(SBC_IMAGE_REGION, drafts(2), above%image, problem)
    if (is_side(1) .and. .not. problem%ok()) call store_draft(SBC_IMAGE_REGION, c_null_ptr, below%image, problem)
  end subroutine close_sides
end submodule sbc_regions_cuts
