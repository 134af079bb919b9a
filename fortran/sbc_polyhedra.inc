    ! sbc_mesh%set_polyhedra, for each kind and rank of faces and cells.
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: xyz(:, :)
    integer(kind(faces)), intent(in), optional :: face_counts(:), cell_counts(:), face_offsets(:), cell_offsets(:)
    logical, intent(in), optional :: zero_based, as_given, skip_bad
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists), target :: listed_faces, listed_cells
    integer(c_int32_t), target :: few(0)
    call listed_faces%load(few, 'faces', faces, face_counts, face_offsets, zero_based, problem)
    call listed_cells%load(few, 'cells', cells, cell_counts, cell_offsets, zero_based, problem)
    call fill(self, xyz, listed_cells, zero_based, as_given, skip_bad, problem, listed_faces)
    call problem%report('sbc_mesh%set_polyhedra', stat, errmsg)
