! Copies are deep, and nothing leaks or is freed twice; valgrind watches for that.
program test_ownership
  use checks
  use sbc
  implicit none
  type :: element
    type(sbc_region) :: cell
  end type element
  call assignment()
  call duplicates()
  call threads()

contains

  function interval(length) result(cell)
    integer, intent(in) :: length
    type(sbc_region) :: cell
    call cell%set_box([0.0_dp], [real(length, dp)])
  end function interval

  subroutine expect_length(cell, length, claim)
    type(sbc_region), intent(in) :: cell
    integer, intent(in) :: length
    character(*), intent(in) :: claim
    call expect_close(cell%measure(), real(length, dp), claim)
  end subroutine expect_length

  subroutine assignment()
    type(sbc_region) :: a, b, unset, row(2)
    type(sbc_region), allocatable :: list(:), longer(:)
    type(element) :: first, second
    type(sbc_options) :: options, other_options
    type(sbc_rule) :: rule, other_rule
    a = interval(1)
    b = a
    a = interval(2)
    call expect_length(b, 1, 'a copy keeps its value')
    a = a
    call expect_length(a, 2, 'assignment to itself')
    row = [a, b]
    b = unset
    call expect(b%dim() == 0, 'a copy of an unset region is unset')
    call expect_length(row(2), 1, 'an array constructor')

    allocate (list(2), longer(3))
    list = row
    longer(:2) = list
    call move_alloc(longer, list)
    call expect_length(list(1), 2, 'a grown array')

    first%cell = a
    second = first
    first%cell = interval(3)
    call expect_length(second%cell, 2, 'a component')

    call options%set_degree(5)
    other_options = options
    call options%reset()
    call rule%build(a, other_options)
    other_rule = rule
    call rule%build(a, options)
    call expect(other_rule%size() == 3, 'copies of options and rules')
    call expect(rule%size() == 2, 'options that were reset')
  end subroutine assignment

  subroutine duplicates()
    type(sbc_region) :: original
    type(sbc_region), allocatable :: twin, other
    original = interval(4)
    allocate (twin, other, source=original)
    call expect_length(twin, 4, 'a duplicate reads its original')
    call twin%set_box([0.0_dp], [5.0_dp])
    call expect_length(original, 4, 'changing a duplicate leaves the original')
    call original%free()
    call expect_length(twin, 5, 'a changed duplicate stands alone')
    call expect_length(other, 4, 'a duplicate outlives its original')
  end subroutine duplicates

  subroutine threads()
    type(sbc_options) :: options
    real(dp) :: integrals(200)
    integer :: k
    call options%set_degree(4)
    !$omp parallel do firstprivate(options)
    do k = 1, size(integrals)
      integrals(k) = fourth_moment(k, options)
    end do
    do k = 1, size(integrals)
      call expect_close(integrals(k), real(k, dp)**5 / 5, 'each thread has its own objects')
    end do
  end subroutine threads

  real(dp) function fourth_moment(length, options)
    integer, intent(in) :: length
    type(sbc_options), intent(in) :: options
    type(sbc_region) :: cell
    type(sbc_rule) :: rule
    character(200) :: errmsg
    integer :: stat
    call cell%set_box([real(length, dp)], [0.0_dp], stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'is above high')
    cell = interval(length)
    call rule%build(cell, options)
    fourth_moment = sum(rule%weights() * sum(rule%points(), 1)**4)
  end function fourth_moment
end program test_ownership
