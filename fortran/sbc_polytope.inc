    ! sbc_region%set_polytope, for each kind and rank of facets.
    class(sbc_region), intent(inout) :: self
    real(c_double), intent(in) :: x(:, :)
    integer(kind(facets)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, as_given
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists), target :: listed
    integer(c_int32_t), target :: few(few_numbers)
    call listed%load(few, 'facets', facets, counts, offsets, zero_based, problem)
    call fill_polytope(self, x, listed, flags_for(zero_based, as_given), problem, stat, errmsg)
