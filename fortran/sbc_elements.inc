    ! sbc_mesh%set_elements, for each kind and rank of cells, and for one shape or many.
    class(sbc_mesh), intent(inout) :: self
    real(c_double), intent(in) :: x(:, :)
    integer(kind(cells)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based, skip_bad
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(lists), target :: listed
    integer(c_int32_t), target :: few(0)
    integer(c_int32_t), allocatable :: corners(:)
    if (size(shape(cells)) == 1 .and. .not. (present(counts) .or. present(offsets))) then
      call count_corners([shapes], size(cells, kind=c_int64_t), corners, problem)
      if (problem%ok()) call listed%load(few, 'cells', cells, int(corners, kind(cells)), offsets, zero_based, problem)
    else
      call listed%load(few, 'cells', cells, counts, offsets, zero_based, problem)
    end if
    call fill(self, x, listed, zero_based, .false., skip_bad, problem, shapes=[shapes])
    call problem%report('sbc_mesh%set_elements', stat, errmsg)
