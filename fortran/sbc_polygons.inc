    ! sbc_mesh%set_polygons, for each kind and rank of cells.
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: xy(:, :)
    integer(kind(cells)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, as_given, skip_bad
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists) :: listed
    listed%zero_based = is_true(zero_based)
    if (present(counts)) listed%given_counts = int(counts, c_int64_t)
    if (present(offsets)) listed%given_offsets = int(offsets, c_int64_t)
    call listed%load('cells', int(cells, c_int64_t), problem)
    call fill(self, xy, listed, zero_based, as_given, skip_bad, problem)
    call problem%report('sbc_mesh%set_polygons', stat, errmsg)
