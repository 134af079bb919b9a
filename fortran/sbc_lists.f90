! Connectivity, switches and integers in the forms that Fortran codes keep them, turned into what the C interface takes.
module sbc_lists
  use, intrinsic :: iso_c_binding, only: c_int32_t, c_int64_t
  use sbc_c
  use sbc_errors, only: outcome
  implicit none
  private
  public :: lists, flags_for, is_true, int32_of, extent, corner_extents

  ! The lists of one cell mostly fit in an array of this size on the caller's stack, so that a loop allocates nothing.
  integer, parameter, public :: few_numbers = 4096

  ! List k is items(offsets(k) + 1 : offsets(k + 1)). Declare it as a target.
  type :: lists
    integer(c_int32_t) :: n
    integer(c_int32_t), pointer, contiguous :: offsets(:), items(:)
    integer(c_int32_t), allocatable :: many(:)
  contains
    procedure, private :: load_packed_32, load_packed_64, load_padded_32, load_padded_64
    generic :: load => load_packed_32, load_packed_64, load_padded_32, load_padded_64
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

  ! The dimension and the corners of a standard element. One that is unknown has -1, and is for the library to refuse.
  pure function corner_extents(element) result(extents)
    integer(c_int32_t), intent(in) :: element
    integer :: extents(2)
    select case (element)
    case (SBC_TRIANGLE); extents = [2, 3]
    case (SBC_QUADRILATERAL); extents = [2, 4]
    case (SBC_TETRAHEDRON); extents = [3, 4]
    case (SBC_PYRAMID); extents = [3, 5]
    case (SBC_WEDGE); extents = [3, 6]
    case (SBC_HEXAHEDRON); extents = [3, 8]
    case default; extents = -1
    end select
  end function corner_extents

  subroutine load_packed_32(self, few, name, items, counts, offsets, zero_based, problem)
    integer(c_int32_t), intent(in) :: items(:)
    include 'sbc_lists_packed.inc'
  end subroutine load_packed_32

  subroutine load_packed_64(self, few, name, items, counts, offsets, zero_based, problem)
    integer(c_int64_t), intent(in) :: items(:)
    include 'sbc_lists_packed.inc'
  end subroutine load_packed_64

  subroutine load_padded_32(self, few, name, items, counts, offsets, zero_based, problem)
    integer(c_int32_t), intent(in) :: items(:, :)
    include 'sbc_lists_padded.inc'
  end subroutine load_padded_32

  subroutine load_padded_64(self, few, name, items, counts, offsets, zero_based, problem)
    integer(c_int64_t), intent(in) :: items(:, :)
    include 'sbc_lists_padded.inc'
  end subroutine load_padded_64

  ! Refuses numbers that do not fit in 32 bits, given the least and the greatest, if there are any.
  subroutine check_fit(name, least, greatest, problem)
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: least, greatest
    type(outcome), intent(inout) :: problem
    integer(c_int32_t) :: ignored
    if (least < -huge(ignored)) ignored = problem%narrow(name, least)
    if (greatest > huge(ignored)) ignored = problem%narrow(name, greatest)
  end subroutine check_fit

  subroutine make_room(self, few, name, n, total, problem)
    class(lists), intent(inout), target :: self
    integer(c_int32_t), intent(inout), target, contiguous :: few(:)
    character(*), intent(in) :: name
    integer, intent(in) :: n
    integer(c_int64_t), intent(in) :: total
    type(outcome), intent(inout) :: problem
    integer(c_int32_t), pointer, contiguous :: room(:)
    integer(c_int64_t) :: first
    integer :: stat
    self%n = int32_of(n)
    if (total > huge(self%n)) self%n = problem%narrow('the length of '//name, total)
    if (.not. problem%ok()) return
    first = int(n, c_int64_t) + 2
    room => few
    if (first + total > size(few)) then
      allocate (self%many(first + total), stat=stat)
      call problem%allocation(stat)
      if (stat /= 0) return
      room => self%many
    end if
    self%offsets => room(:first - 1)
    self%items => room(first:first + total - 1)
    self%offsets(1) = 0
  end subroutine make_room
end module sbc_lists
