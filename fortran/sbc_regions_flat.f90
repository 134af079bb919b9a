! Regions with flat faces, from arrays.
submodule(sbc_regions) sbc_regions_flat
  use sbc_lists, only: corner_extents
  use sbc_meshes, only: select_from, selection
  implicit none

contains

  module procedure afresh
    call let_go(self%held)
    self%begun = 0
    draft = new_draft(SBC_IMAGE_REGION, self%image, problem)
  end procedure afresh

  module procedure conclude
    call store_draft(SBC_IMAGE_REGION, draft, self%image, problem)
    if (problem%status /= SBC_OK) self%begun = 0
    call problem%report(caller, stat, errmsg)
  end procedure conclude

  module procedure one_loop
    type(outcome) :: problem
    type(c_ptr) :: own
    if (size(xy, 1) /= 2) call problem%need_shape('xy', shape(xy), [2, -1])
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take( &
      sbc_region_set_polygon(own, extent(shape(xy)), xy, 0_c_int32_t, flags=flags_for(as_given=as_given)))
    call conclude(self, own, 'sbc_region%set_polygon', problem, stat, errmsg)
  end procedure one_loop

  module procedure loops_32
    type(outcome) :: problem
    call fill_polygon(self, xy, counts, as_given, problem, stat, errmsg)
  end procedure loops_32

  module procedure loops_64
    type(outcome) :: problem
    type(lists), target :: listed
    integer(c_int32_t), target :: few(few_numbers)
    call listed%load(few, 'counts', counts, [size(counts, kind=c_int64_t)], problem=problem)
    if (problem%ok()) then
      call fill_polygon(self, xy, listed%items, as_given, problem, stat, errmsg)
    else
      call fill_polygon(self, xy, few(:0), as_given, problem, stat, errmsg)
    end if
  end procedure loops_64

  subroutine fill_polygon(self, xy, counts, as_given, problem, stat, errmsg)
    class(sbc_region), intent(inout) :: self
    real(c_double), intent(in) :: xy(:, :)
    integer(c_int32_t), intent(in) :: counts(:)
    logical, intent(in), optional :: as_given
    type(outcome), intent(inout) :: problem
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: own
    if (size(counts) == 0) call problem%fail('counts is empty')
    call problem%need_shape('xy', shape(xy), [2, -1])
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_polygon(own, extent(shape(xy)), xy, extent(shape(counts)), &
      counts, ior(SBC_COUNTS, flags_for(as_given=as_given))))
    call conclude(self, own, 'sbc_region%set_polygon', problem, stat, errmsg)
  end subroutine fill_polygon

  module procedure fill_polyhedron
    type(c_ptr) :: own
    call problem%need_shape('xyz', shape(xyz), [3, -1])
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take( &
      sbc_region_set_polyhedron(own, extent(shape(xyz)), xyz, faces%n, faces%offsets, faces%items, flags))
    call conclude(self, own, 'sbc_region%set_polyhedron', problem, stat, errmsg)
  end procedure fill_polyhedron

  module procedure fill_polytope
    type(c_ptr) :: own
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_polytope(own, extent([size(x, 1)]), extent(shape(x)), x, &
      facets%n, facets%offsets, facets%items, flags))
    call conclude(self, own, 'sbc_region%set_polytope', problem, stat, errmsg)
  end procedure fill_polytope

  module procedure set_face
    type(outcome) :: problem
    type(c_ptr) :: own
    call problem%need_shape('xyz', shape(xyz), [3, -1])
    if (present(frame)) call problem%need_shape('frame', shape(frame), [3, 4])
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_face(own, extent(shape(xyz)), xyz, frame))
    call conclude(self, own, 'sbc_region%set_face', problem, stat, errmsg)
  end procedure set_face

  module procedure set_halfspaces
    type(outcome) :: problem
    type(c_ptr) :: own
    call problem%need_shape('normals', shape(normals), [-1, size(bounds)])
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take( &
      sbc_region_set_halfspaces(own, extent([size(normals, 1)]), extent(shape(bounds)), normals, bounds))
    call conclude(self, own, 'sbc_region%set_halfspaces', problem, stat, errmsg)
  end procedure set_halfspaces

  module procedure set_element
    type(outcome) :: problem
    type(c_ptr) :: own
    integer :: extents(2)
    extents = corner_extents(element)
    call problem%need_shape('corners', shape(corners), extents)
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_element(own, element, corners))
    call conclude(self, own, 'sbc_region%set_element', problem, stat, errmsg)
  end procedure set_element

  module procedure set_box
    type(outcome) :: problem
    type(c_ptr) :: own
    call problem%need_shape('high', shape(high), shape(low))
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_box(own, extent(shape(low)), low, high))
    call conclude(self, own, 'sbc_region%set_box', problem, stat, errmsg)
  end procedure set_box

  module procedure set_cell
    type(outcome) :: problem
    type(selection) :: chosen
    type(c_ptr) :: own
    chosen = select_from(mesh, mesh%n_cells(), cell, 1, problem)
    own = afresh(self, problem)
    if (problem%status == SBC_OK) call problem%take(sbc_region_set_cell(own, chosen%mesh, chosen%first))
    call conclude(self, own, 'sbc_region%set_cell', problem, stat, errmsg)
  end procedure set_cell
end submodule sbc_regions_flat
