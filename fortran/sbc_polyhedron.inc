    ! sbc_region%set_polyhedron, for each kind and rank of faces.
    class(sbc_region), intent(inout) :: self
    real(c_double), intent(in) :: xyz(:, :)
    integer(kind(faces)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, as_given
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists), target :: listed
    integer(c_int32_t), target :: few(few_numbers)
    call listed%load(few, 'faces', faces, counts, offsets, zero_based, problem)
    call fill_polyhedron(self, xyz, listed, flags_for(zero_based, as_given), problem, stat, errmsg)
