! Regions with flat faces, from arrays.
submodule(sbc_regions) sbc_regions_flat
  use sbc_handles, only: writable
  use sbc_meshes, only: select_from, selection
  implicit none

contains

  module procedure conclude
    if (.not. problem%ok()) call self%free()
    call problem%report('sbc_region%'//caller, stat, errmsg)
  end procedure conclude

  module procedure one_loop
    call self%set_polygon(xy, [size(xy, 2, c_int64_t)], as_given, stat, errmsg)
  end procedure one_loop

  module procedure loops_32
    call self%set_polygon(xy, int(counts, c_int64_t), as_given, stat, errmsg)
  end procedure loops_32

  module procedure loops_64
    type(outcome) :: problem
    type(c_ptr) :: own
    integer(c_int32_t) :: narrowed(size(counts))
    integer :: k
    do k = 1, size(counts)
      narrowed(k) = problem%narrow('counts', counts(k))
    end do
    if (size(counts) == 0) call problem%fail('counts is empty')
    call problem%need_shape('xy', shape(xy), [2, -1])
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_set_polygon(own, extent(shape(xy)), xy, extent(shape(counts)), &
      narrowed, ior(SBC_COUNTS, flags_for(as_given=as_given))))
    call conclude(self, 'set_polygon', problem, stat, errmsg)
  end procedure loops_64

  module procedure fill_polyhedron
    type(c_ptr) :: own
    call problem%need_shape('xyz', shape(xyz), [3, -1])
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take( &
      sbc_region_set_polyhedron(own, extent(shape(xyz)), xyz, faces%n, faces%offsets, faces%items, flags))
    call conclude(self, 'set_polyhedron', problem, stat, errmsg)
  end procedure fill_polyhedron

  module procedure fill_polytope
    type(c_ptr) :: own
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_set_polytope(own, extent([size(x, 1)]), extent(shape(x)), x, &
      facets%n, facets%offsets, facets%items, flags))
    call conclude(self, 'set_polytope', problem, stat, errmsg)
  end procedure fill_polytope

  module procedure set_halfspaces
    type(outcome) :: problem
    type(c_ptr) :: own
    call problem%need_shape('normals', shape(normals), [-1, size(bounds)])
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take( &
      sbc_region_set_halfspaces(own, extent([size(normals, 1)]), extent(shape(bounds)), normals, bounds))
    call conclude(self, 'set_halfspaces', problem, stat, errmsg)
  end procedure set_halfspaces

  module procedure set_element
    type(outcome) :: problem
    type(c_ptr) :: own
    select case (element)
    case (SBC_TRIANGLE); call problem%need_shape('corners', shape(corners), [2, 3])
    case (SBC_QUADRILATERAL); call problem%need_shape('corners', shape(corners), [2, 4])
    case (SBC_TETRAHEDRON); call problem%need_shape('corners', shape(corners), [3, 4])
    case (SBC_PYRAMID); call problem%need_shape('corners', shape(corners), [3, 5])
    case (SBC_WEDGE); call problem%need_shape('corners', shape(corners), [3, 6])
    case (SBC_HEXAHEDRON); call problem%need_shape('corners', shape(corners), [3, 8])
    end select
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_set_element(own, element, corners))
    call conclude(self, 'set_element', problem, stat, errmsg)
  end procedure set_element

  module procedure set_box
    type(outcome) :: problem
    type(c_ptr) :: own
    call problem%need_shape('high', shape(high), shape(low))
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_set_box(own, extent(shape(low)), low, high))
    call conclude(self, 'set_box', problem, stat, errmsg)
  end procedure set_box

  module procedure set_cell
    type(outcome) :: problem
    type(selection) :: chosen
    type(c_ptr) :: own
    chosen = select_from(mesh, mesh%n_cells(), cell, 1, problem)
    own = writable(self%held, a_region, problem)
    if (problem%ok()) call problem%take(sbc_region_set_cell(own, chosen%mesh, chosen%first))
    call conclude(self, 'set_cell', problem, stat, errmsg)
  end procedure set_cell
end submodule sbc_regions_flat
