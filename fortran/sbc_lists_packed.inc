    ! lists%load, for each kind of items of rank 1.
    class(lists), intent(inout), target :: self
    integer(c_int32_t), intent(inout), target, contiguous :: few(:)
    character(*), intent(in) :: name
    integer(kind(items)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: length, total
    integer :: k, n
    n = 0
    if (present(counts) .eqv. present(offsets)) then
      call problem%fail(name//' of rank 1 needs either counts or offsets')
    else if (present(counts)) then
      n = size(counts)
    else if (size(offsets) == 0 .or. any(offsets(:min(1, size(offsets))) < 0 .or. offsets(:min(1, size(offsets))) > 1)) then
      call problem%fail('the offsets of '//name//' must start at 0 or 1')
    else
      n = size(offsets) - 1
    end if
    total = 0
    do k = 1, n
      if (present(counts)) then
        length = int(counts(k), c_int64_t)
      else
        length = int(max(offsets(k + 1), int(-1, kind(items))), c_int64_t) - int(offsets(k), c_int64_t)
      end if
      if (length < 0) then
        call problem%fail('a count of '//name//' is negative, or its offsets decrease')
      else if (length > size(items, kind=c_int64_t) - total) then
        call problem%fail(name//' is shorter than its counts or offsets say')
      else
        total = total + length
      end if
    end do
    call make_room(self, few, name, n, total, problem)
    if (problem%status /= SBC_OK) return
    do k = 1, n
      if (present(counts)) self%offsets(k + 1) = self%offsets(k) + int(counts(k), c_int32_t)
      if (present(offsets)) self%offsets(k + 1) = int(offsets(k + 1) - offsets(1), c_int32_t)
    end do
    if (kind(items) /= c_int32_t) call check_fit(name, int(minval(items(:total)), c_int64_t), &
                                                 int(maxval(items(:total)), c_int64_t), problem)
    if (problem%status == SBC_OK) self%items(:) = int(items(:total), c_int32_t)
    if (present(zero_based)) continue  ! only padding needs the base, but both ranks are loaded alike
