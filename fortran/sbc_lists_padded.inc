    ! lists%load, for each kind of items of rank 2. Without counts, a column ends where only padding is left: zeros, or
    ! negative numbers if 0 is a number.
    class(lists), intent(inout), target :: self
    integer(c_int32_t), intent(inout), target, contiguous :: few(:)
    character(*), intent(in) :: name
    integer(kind(items)), intent(in), optional :: counts(:), offsets(:)
    logical, intent(in), optional :: zero_based
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: total
    integer :: j, k, pass
    if (present(offsets)) call problem%fail(name//' of rank 2 takes counts, not offsets')
    if (present(counts)) then
      if (size(counts) /= size(items, 2)) call problem%need_shape('the counts of '//name, shape(counts), [size(items, 2)])
      if (any(counts > size(items, 1))) call problem%fail('a count is larger than the first extent of '//name)
      if (any(counts < 0)) call problem%fail('a count of '//name//' is negative')
    end if
    if (problem%status /= SBC_OK) return
    ! The first pass counts, and the second copies.
    do pass = 1, 2
      total = 0
      do k = 1, size(items, 2)
        if (present(counts)) then
          j = int(counts(k))
        else
          do j = size(items, 1), 1, -1
            if (merge(items(j, k) >= 0, items(j, k) /= 0, is_true(zero_based))) exit
          end do
        end if
        total = total + int(j, c_int64_t)
        if (pass == 1) cycle
        self%offsets(k + 1) = int(total, c_int32_t)
        if (kind(items) /= c_int32_t) call check_fit(name, int(minval(items(:j, k)), c_int64_t), &
                                                     int(maxval(items(:j, k)), c_int64_t), problem)
        if (problem%status == SBC_OK) self%items(total - j + 1:total) = int(items(:j, k), c_int32_t)
      end do
      if (pass == 1) call make_room(self, few, name, size(items, 2), total, problem)
      if (problem%status /= SBC_OK) return
    end do
