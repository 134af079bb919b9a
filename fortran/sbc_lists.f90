! Connectivity in the forms that Fortran codes keep it, turned into what the C interface takes.
module sbc_lists
  use, intrinsic :: iso_c_binding, only: c_int32_t, c_int64_t
  use sbc_c, only: SBC_AS_GIVEN, SBC_ONE_BASED, SBC_ZERO_BASED
  use sbc_errors, only: outcome
  implicit none
  private
  public :: lists, flags_for, is_true, int32_of, extent

  ! Set what the caller gave, then load: list k is items(offsets(k) + 1 : offsets(k + 1)).
  type :: lists
    logical :: zero_based = .false.
    integer(c_int64_t), allocatable :: given_counts(:), given_offsets(:)
    integer(c_int32_t) :: n = 0
    integer(c_int32_t), allocatable :: offsets(:), items(:)
  contains
    procedure, private :: load_packed, load_padded
    generic :: load => load_packed, load_padded
  end type lists

contains

  pure logical function is_true(switch)
    logical, intent(in), optional :: switch
    is_true = .false.
    if (present(switch)) is_true = switch
  end function is_true

  pure integer(c_int32_t) function flags_for(zero_based, as_given)
    logical, intent(in), optional :: zero_based, as_given
    flags_for = merge(SBC_ZERO_BASED, SBC_ONE_BASED, is_true(zero_based))
    if (is_true(as_given)) flags_for = ior(flags_for, SBC_AS_GIVEN)
  end function flags_for

  ! A default integer in 32 bits. One that is too large becomes the largest, which every function refuses.
  elemental integer(c_int32_t) function int32_of(number)
    integer, intent(in) :: number
    integer, parameter :: largest = int(huge(1_c_int32_t))
    int32_of = int(max(-largest, min(largest, number)), c_int32_t)
  end function int32_of

  ! The last extent of a shape.
  pure integer(c_int32_t) function extent(extents)
    integer, intent(in) :: extents(:)
    extent = int32_of(extents(size(extents)))
  end function extent

  subroutine load_packed(self, name, items, problem)
    class(lists), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: items(:)
    type(outcome), intent(inout) :: problem
    integer :: k, last
    if (allocated(self%given_counts) .eqv. allocated(self%given_offsets)) then
      call problem%fail(name//' of rank 1 needs either counts or offsets')
    else if (allocated(self%given_offsets)) then
      last = size(self%given_offsets)
      if (last == 0 .or. any(self%given_offsets(:min(1, last)) < 0 .or. self%given_offsets(:min(1, last)) > 1)) &
        call problem%fail('the offsets of '//name//' must start at 0 or 1')
      self%given_counts = self%given_offsets(2:) - self%given_offsets(:last - 1)
    end if
    if (problem%ok()) call set_lengths(self, name, size(items, kind=c_int64_t), problem)
    if (.not. problem%ok()) return
    do k = 1, size(self%items)
      self%items(k) = problem%narrow(name, items(k))
    end do
  end subroutine load_packed

  ! Without counts, a column ends where only padding is left: zeros, or negative numbers if 0 is a number.
  subroutine load_padded(self, name, items, problem)
    class(lists), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: items(:, :)
    type(outcome), intent(inout) :: problem
    integer :: j, k
    if (allocated(self%given_offsets)) call problem%fail(name//' of rank 2 takes counts, not offsets')
    if (allocated(self%given_counts)) then
      call problem%need_shape('the counts of '//name, shape(self%given_counts), [size(items, 2)])
      if (any(self%given_counts > size(items, 1))) call problem%fail('a count is larger than the first extent of '//name)
    else
      allocate (self%given_counts(size(items, 2)))
      do k = 1, size(items, 2)
        do j = size(items, 1), 1, -1
          if (merge(items(j, k) >= 0, items(j, k) /= 0, self%zero_based)) exit
        end do
        self%given_counts(k) = int(j, c_int64_t)
      end do
    end if
    if (problem%ok()) call set_lengths(self, name, size(items, kind=c_int64_t), problem)
    if (.not. problem%ok()) return
    do k = 1, size(items, 2)
      do j = 1, int(self%given_counts(k))
        self%items(int(self%offsets(k)) + j) = problem%narrow(name, items(j, k))
      end do
    end do
  end subroutine load_padded

  subroutine set_lengths(self, name, available, problem)
    class(lists), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: available
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: total
    integer :: k
    self%n = extent(shape(self%given_counts))
    allocate (self%offsets(size(self%given_counts) + 1), source=0_c_int32_t)
    total = 0
    do k = 1, size(self%given_counts)
      if (self%given_counts(k) < 0) call problem%fail('a count of '//name//' is negative, or its offsets decrease')
      if (self%given_counts(k) > available - total) call problem%fail(name//' is shorter than its counts or offsets say')
      if (.not. problem%ok()) return
      total = total + self%given_counts(k)
      self%offsets(k + 1) = problem%narrow('the length of '//name, total)
    end do
    if (problem%ok()) allocate (self%items(total))
  end subroutine set_lengths
end module sbc_lists
