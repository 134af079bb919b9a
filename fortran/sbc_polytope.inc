    ! sbc_region%set_polytope, for each kind and rank of facets.
    class(sbc_region), intent(inout) :: self
    real(c_double), intent(in) :: x(:, :)
    integer(kind(facets)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, as_given
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists) :: listed
    listed%zero_based = is_true(zero_based)
    if (present(counts)) listed%given_counts = int(counts, c_int64_t)
    if (present(offsets)) listed%given_offsets = int(offsets, c_int64_t)
    call listed%load('facets', int(facets, c_int64_t), problem)
    call fill_polytope(self, x, listed, flags_for(zero_based, as_given), problem, stat, errmsg)
