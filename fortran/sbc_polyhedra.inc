    ! sbc_mesh%set_polyhedra, for each kind and rank of faces and cells.
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: xyz(:, :)
    integer(kind(faces)), intent(in), optional :: face_counts(:), cell_counts(:), face_offsets(:), cell_offsets(:)
    logical, intent(in), optional :: zero_based, as_given, skip_bad
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists) :: listed_faces, listed_cells
    listed_faces%zero_based = is_true(zero_based)
    if (present(face_counts)) listed_faces%given_counts = int(face_counts, c_int64_t)
    if (present(face_offsets)) listed_faces%given_offsets = int(face_offsets, c_int64_t)
    call listed_faces%load('faces', int(faces, c_int64_t), problem)
    listed_cells%zero_based = is_true(zero_based)
    if (present(cell_counts)) listed_cells%given_counts = int(cell_counts, c_int64_t)
    if (present(cell_offsets)) listed_cells%given_offsets = int(cell_offsets, c_int64_t)
    call listed_cells%load('cells', int(cells, c_int64_t), problem)
    call fill(self, xyz, listed_cells, zero_based, as_given, skip_bad, problem, listed_faces)
    call problem%report('sbc_mesh%set_polyhedra', stat, errmsg)
