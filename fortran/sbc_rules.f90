! Points and weights. Each procedure is the C function sbc_rule_<name>.
!
! The arrays point into the rule, and hold until it is built again or ends. With `part`, counted from 1,
! they are the slice for one cell, face or edge.
module sbc_rules
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_int64_t, c_null_char, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_images, only: copy_image, free_image, image, image_handle, new_draft, store_draft
  use sbc_level_sets, only: sbc_level_set
  use sbc_meshes, only: sbc_mesh, select_from, selection
  use sbc_regions, only: region_handle, sbc_region
  use sbc_rule_options, only: options_handle, sbc_options
  implicit none
  private
  public :: sbc_rule

  type :: sbc_rule
    private
    type(image) :: image
  contains
    procedure :: build, build_boundary, build_cells, build_faces, write_vtk, handle, free
    procedure :: build_simplices, build_boundary_simplices, build_cut, build_cut_cells, build_cut_boundary, build_crack
    procedure :: dim => dimension_of, size => size_of, parts, points, weights, normals, cancellation
    procedure, private :: assign
    generic :: assignment(=) => assign
  end type sbc_rule

  interface
    module subroutine build_cut(self, region, phi, psi, options, surface, stat, errmsg)
      class(sbc_rule), intent(inout), target :: self
      type(sbc_region), intent(in) :: region
      type(sbc_level_set), intent(in), target :: phi
      type(sbc_level_set), intent(in), optional, target :: psi
      type(sbc_options), intent(in), optional :: options
      type(sbc_rule), intent(inout), optional, target :: surface
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine build_cut

    module subroutine build_cut_cells(self, mesh, phi, psi, options, surface, first, count, stat, errmsg)
      class(sbc_rule), intent(inout), target :: self
      type(sbc_mesh), intent(in) :: mesh
      type(sbc_level_set), intent(in), target :: phi
      type(sbc_level_set), intent(in), optional, target :: psi
      type(sbc_options), intent(in), optional :: options
      type(sbc_rule), intent(inout), optional, target :: surface
      integer, intent(in), optional :: first, count
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine build_cut_cells

    module subroutine build_cut_boundary(self, region, phi, psi, options, stat, errmsg)
      class(sbc_rule), intent(inout), target :: self
      type(sbc_region), intent(in) :: region
      type(sbc_level_set), intent(in), target :: phi
      type(sbc_level_set), intent(in), optional, target :: psi
      type(sbc_options), intent(in), optional :: options
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine build_cut_boundary

    module subroutine build_crack(self, region, phi, psi, options, surface, front, stat, errmsg)
      class(sbc_rule), intent(inout), target :: self
      type(sbc_region), intent(in) :: region
      type(sbc_level_set), intent(in), target :: phi, psi
      type(sbc_options), intent(in), optional :: options
      type(sbc_rule), intent(inout), optional, target :: surface, front
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine build_crack
  end interface

  real(c_double), target :: nothing(1) = 0

contains

  subroutine assign(to, from)
    class(sbc_rule), intent(inout) :: to
    type(sbc_rule), intent(in) :: from
    call copy_image(to%image, from%image)
  end subroutine assign

  ! Unsets the rule, and gives its memory back before it goes out of scope.
  impure elemental subroutine free(self)
    class(sbc_rule), intent(inout) :: self
    call free_image(SBC_IMAGE_RULE, self%image)
  end subroutine free

  ! The C handle, for a function of sbc_c to read.
  type(c_ptr) function handle(self)
    class(sbc_rule), intent(in) :: self
    handle = image_handle(self%image)
  end function handle

  subroutine build(self, region, options, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_region), intent(in) :: region
    type(sbc_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    call from_region(self, sbc_rule_build, region, options, problem)
    call problem%report('sbc_rule%build', stat, errmsg)
  end subroutine build

  subroutine build_boundary(self, region, options, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_region), intent(in) :: region
    type(sbc_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    call from_region(self, sbc_rule_build_boundary, region, options, problem)
    call problem%report('sbc_rule%build_boundary', stat, errmsg)
  end subroutine build_boundary

  subroutine from_region(self, builder, region, options, problem)
    class(sbc_rule), intent(inout) :: self
    procedure(sbc_rule_build) :: builder
    type(sbc_region), intent(in) :: region
    type(sbc_options), intent(in), optional :: options
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: draft, domain
    domain = region_handle(region, problem)
    draft = new_draft(SBC_IMAGE_RULE, self%image, problem)
    if (problem%status == SBC_OK) call problem%take(builder(draft, domain, options_handle(options)))
    call store_draft(SBC_IMAGE_RULE, draft, self%image, problem)
  end subroutine from_region

  subroutine build_simplices(self, region, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_region), intent(in) :: region
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    call from_tiling(self, sbc_rule_build_simplices, region, problem)
    call problem%report('sbc_rule%build_simplices', stat, errmsg)
  end subroutine build_simplices

  subroutine build_boundary_simplices(self, region, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_region), intent(in) :: region
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    call from_tiling(self, sbc_rule_build_boundary_simplices, region, problem)
    call problem%report('sbc_rule%build_boundary_simplices', stat, errmsg)
  end subroutine build_boundary_simplices

  subroutine from_tiling(self, builder, region, problem)
    class(sbc_rule), intent(inout) :: self
    procedure(sbc_rule_build_simplices) :: builder
    type(sbc_region), intent(in) :: region
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: draft, domain
    domain = region_handle(region, problem)
    draft = new_draft(SBC_IMAGE_RULE, self%image, problem)
    if (problem%status == SBC_OK) call problem%take(builder(draft, domain))
    call store_draft(SBC_IMAGE_RULE, draft, self%image, problem)
  end subroutine from_tiling

  subroutine build_cells(self, mesh, options, first, count, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_mesh), intent(in) :: mesh
    type(sbc_options), intent(in), optional :: options
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: chosen
    chosen = select_from(mesh, mesh%n_cells(), first, count, problem)
    call from_mesh(self, sbc_rule_build_cells, chosen, options, problem)
    call problem%report('sbc_rule%build_cells', stat, errmsg)
  end subroutine build_cells

  subroutine build_faces(self, mesh, options, first, count, stat, errmsg)
    class(sbc_rule), intent(inout) :: self
    type(sbc_mesh), intent(in) :: mesh
    type(sbc_options), intent(in), optional :: options
    integer, intent(in), optional :: first, count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(selection) :: chosen
    chosen = select_from(mesh, mesh%n_faces(), first, count, problem)
    call from_mesh(self, sbc_rule_build_faces, chosen, options, problem)
    call problem%report('sbc_rule%build_faces', stat, errmsg)
  end subroutine build_faces

  subroutine from_mesh(self, builder, chosen, options, problem)
    class(sbc_rule), intent(inout) :: self
    procedure(sbc_rule_build_cells) :: builder
    type(selection), intent(in) :: chosen
    type(sbc_options), intent(in), optional :: options
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: draft
    draft = new_draft(SBC_IMAGE_RULE, self%image, problem)
    if (problem%status == SBC_OK) call problem%take( &
      builder(draft, chosen%mesh, chosen%first, chosen%count, options_handle(options)))
    call store_draft(SBC_IMAGE_RULE, draft, self%image, problem)
  end subroutine from_mesh

  integer function dimension_of(self)
    class(sbc_rule), intent(in) :: self
    dimension_of = int(sbc_rule_dim(self%handle()))
  end function dimension_of

  integer function parts(self)
    class(sbc_rule), intent(in) :: self
    parts = int(sbc_rule_parts(self%handle()))
  end function parts

  real(c_double) function cancellation(self)
    class(sbc_rule), intent(in) :: self
    cancellation = sbc_rule_cancellation(self%handle())
  end function cancellation

  ! The points of the part, or all, are those after ends(1) up to ends(2).
  function span(own, part) result(ends)
    type(c_ptr), intent(in) :: own
    integer, intent(in), optional :: part
    integer(c_int64_t) :: ends(2)
    integer(c_int64_t), pointer :: offsets(:)
    character(96) :: message
    integer :: n_parts
    ends = [0_c_int64_t, sbc_rule_size(own)]
    if (.not. present(part)) return
    n_parts = int(sbc_rule_parts(own))
    if (part < 1 .or. part > n_parts) then
      write (message, '(a, i0, a, i0)') 'sbc_rule: part ', part, ' is not in the range 1 to ', n_parts
      error stop trim(message)
    end if
    call c_f_pointer(sbc_rule_offsets(own), offsets, [part + 1])
    ends = offsets(part:part + 1)
  end function span

  integer function size_of(self, part)
    class(sbc_rule), intent(in) :: self
    integer, intent(in), optional :: part
    integer(c_int64_t) :: ends(2)
    ends = span(self%handle(), part)
    if (ends(2) - ends(1) > int(huge(size_of), c_int64_t)) error stop 'sbc_rule%size: too many points for an integer'
    size_of = int(ends(2) - ends(1))
  end function size_of

  ! x(dim, n)
  function points(self, part) result(x)
    class(sbc_rule), intent(in) :: self
    integer, intent(in), optional :: part
    real(c_double), pointer, contiguous :: x(:, :)
    type(c_ptr) :: own
    own = image_handle(self%image)
    x => columns(sbc_rule_points(own), int(sbc_rule_dim(own)), span(own, part))
  end function points

  ! normal(dim, n); a volume rule has no columns.
  function normals(self, part) result(normal)
    class(sbc_rule), intent(in) :: self
    integer, intent(in), optional :: part
    real(c_double), pointer, contiguous :: normal(:, :)
    type(c_ptr) :: own
    own = image_handle(self%image)
    normal => columns(sbc_rule_normals(own), int(sbc_rule_dim(own)), span(own, part))
  end function normals

  function columns(array, dim, ends) result(x)
    type(c_ptr), intent(in) :: array
    integer, intent(in) :: dim
    integer(c_int64_t), intent(in) :: ends(2)
    real(c_double), pointer, contiguous :: x(:, :), whole(:, :)
    x(1:dim, 1:0) => nothing
    if (ends(1) == ends(2) .or. .not. c_associated(array)) return
    call c_f_pointer(array, whole, [int(dim, c_int64_t), ends(2)])
    x => whole(:, ends(1) + 1:)
  end function columns

  ! w(n)
  function weights(self, part) result(w)
    class(sbc_rule), intent(in) :: self
    integer, intent(in), optional :: part
    real(c_double), pointer, contiguous :: w(:), row(:, :)
    type(c_ptr) :: own
    own = image_handle(self%image)
    row => columns(sbc_rule_weights(own), 1, span(own, part))
    w(1:size(row, kind=c_int64_t)) => row
  end function weights

  subroutine write_vtk(self, path, region, stat, errmsg)
    class(sbc_rule), intent(in) :: self
    character(*), intent(in) :: path
    type(sbc_region), intent(in), optional :: region
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(c_ptr) :: own, domain
    own = self%handle()
    if (.not. c_associated(own)) call problem%fail('the rule is unset')
    domain = c_null_ptr
    if (present(region)) domain = region_handle(region, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_rule_write_vtk(own, domain, trim(path)//c_null_char))
    call problem%report('sbc_rule%write_vtk', stat, errmsg)
  end subroutine write_vtk
end module sbc_rules
