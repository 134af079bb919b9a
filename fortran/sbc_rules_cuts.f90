! Rules for cells that smooth level sets cut. The rule itself gets the volume.
submodule(sbc_rules) sbc_rules_cuts
  use sbc_level_sets, only: level_handles
  implicit none

contains

  module procedure build_cut
    type(outcome) :: problem
    type(level_handles) :: sets
    type(c_ptr) :: domain, drafts(2)
    domain = region_handle(region, problem)
    call sets%open(phi, psi, problem)
    drafts(1) = draft_of(self, problem)
    drafts(2) = draft_beside(self, surface, problem)
    if (problem%ok()) call problem%take( &
      sbc_rule_build_cut(drafts(1), drafts(2), domain, sets%of(1), sets%of(2), options_handle(options)))
    call sets%close()
    call store_both(self, surface, drafts, problem)
    call problem%report('sbc_rule%build_cut', stat, errmsg)
  end procedure build_cut

  module procedure build_cut_cells
    type(outcome) :: problem
    type(level_handles) :: sets
    type(selection) :: chosen
    type(c_ptr) :: drafts(2)
    chosen = select_from(mesh, mesh%n_cells(), first, count, problem)
    call sets%open(phi, psi, problem)
    drafts(1) = draft_of(self, problem)
    drafts(2) = draft_beside(self, surface, problem)
    if (problem%ok()) call problem%take(sbc_rule_build_cut_cells( &
      drafts(1), drafts(2), chosen%mesh, chosen%first, chosen%count, sets%of(1), sets%of(2), options_handle(options)))
    call sets%close()
    call store_both(self, surface, drafts, problem)
    call problem%report('sbc_rule%build_cut_cells', stat, errmsg)
  end procedure build_cut_cells

  module procedure build_cut_boundary
    type(outcome) :: problem
    type(level_handles) :: sets
    type(c_ptr) :: domain, draft
    domain = region_handle(region, problem)
    call sets%open(phi, psi, problem)
    draft = draft_of(self, problem)
    if (problem%ok()) call problem%take( &
      sbc_rule_build_cut_boundary(draft, domain, sets%of(1), sets%of(2), options_handle(options)))
    call sets%close()
    call store_draft(SBC_IMAGE_RULE, draft, self%image, problem)
    call problem%report('sbc_rule%build_cut_boundary', stat, errmsg)
  end procedure build_cut_boundary

  module procedure build_crack
    type(outcome) :: problem
    type(level_handles) :: sets
    type(c_ptr) :: domain, drafts(3)
    domain = region_handle(region, problem)
    call sets%open(phi, psi, problem)
    drafts(1) = draft_of(self, problem)
    drafts(2) = draft_beside(self, surface, problem)
    if (present(surface) .and. present(front)) call refuse_twins(surface, front, problem)
    drafts(3) = draft_beside(self, front, problem)
    if (problem%ok()) call problem%take( &
      sbc_rule_build_crack(drafts(1), drafts(2), drafts(3), domain, sets%of(1), sets%of(2), options_handle(options)))
    call sets%close()
    if (present(front)) call store_draft(SBC_IMAGE_RULE, drafts(3), front%image, problem)
    call store_both(self, surface, drafts(:2), problem)
    if (present(front) .and. .not. problem%ok()) call store_draft(SBC_IMAGE_RULE, c_null_ptr, front%image, problem)
    call problem%report('sbc_rule%build_crack', stat, errmsg)
  end procedure build_crack

  type(c_ptr) function draft_of(rule, problem)
    type(sbc_rule), intent(in) :: rule
    type(outcome), intent(inout) :: problem
    draft_of = new_draft(SBC_IMAGE_RULE, rule%image, problem)
  end function draft_of

  ! NULL if the other rule is left out.
  type(c_ptr) function draft_beside(rule, other, problem) result(draft)
    type(sbc_rule), intent(in), target :: rule
    type(sbc_rule), intent(in), optional, target :: other
    type(outcome), intent(inout) :: problem
    draft = c_null_ptr
    if (.not. present(other)) return
    call refuse_twins(rule, other, problem)
    draft = draft_of(other, problem)
  end function draft_beside

  subroutine refuse_twins(rule, other, problem)
    type(sbc_rule), intent(in), target :: rule, other
    type(outcome), intent(inout) :: problem
    type(sbc_rule), pointer :: same
    same => rule
    if (associated(same, other)) call problem%fail('one rule is given twice')
  end subroutine refuse_twins

  ! A failure leaves both unset.
  subroutine store_both(volume, surface, drafts, problem)
    type(sbc_rule), intent(inout) :: volume
    type(sbc_rule), intent(inout), optional :: surface
    type(c_ptr), intent(in) :: drafts(2)
    type(outcome), intent(inout) :: problem
    call store_draft(SBC_IMAGE_RULE, drafts(1), volume%image, problem)
    if (present(surface)) call store_draft(SBC_IMAGE_RULE, drafts(2), surface%image, problem)
    if (.not. problem%ok()) call store_draft(SBC_IMAGE_RULE, c_null_ptr, volume%image, problem)
  end subroutine store_both
end submodule sbc_rules_cuts
