    ! sbc_mesh%set_polygons, for each kind and rank of cells.
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: xy(:, :)
    integer(kind(cells)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, as_given, skip_bad
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists), target :: listed
    integer(c_int32_t), target :: few(0)
    call listed%load(few, 'cells', cells, counts, offsets, zero_based, problem)
    call fill(self, xy, listed, zero_based, as_given, skip_bad, problem)
    call problem%report('sbc_mesh%set_polygons', stat, errmsg)
