! Times warm element loops through the module sbc, beside the same loops in C: set a cell, build a rule of degree 4, sum.
program loop
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t
  use sbc
  implicit none
  interface
    real(c_double) function loop_in_c(kind, n, x, counts, faces) bind(c)
      import
      integer(c_int32_t), value :: kind, n
      real(c_double), intent(in) :: x(*)
      integer(c_int32_t), intent(in) :: counts(*), faces(*)
    end function loop_in_c
  end interface
  integer, parameter :: n = 1000, rounds = 100
  character(*), parameter :: names(5) = [character(16) :: 'hexagon', 'tetrahedron', 'hexahedron', 'hexagonal prism', &
                                         'cut hexahedron']
  integer(c_int32_t), parameter :: counts(8) = [6, 6, 4, 4, 4, 4, 4, 4], faces(36) = &
    [6, 5, 4, 3, 2, 1, 7, 8, 9, 10, 11, 12, 1, 2, 8, 7, 2, 3, 9, 8, 3, 4, 10, 9, 4, 5, 11, 10, 5, 6, 12, 11, 6, 1, 7, 12]
  real(c_double), parameter :: hexagon(2, 6) = reshape([2, 0, 4, 1, 4, 3, 2, 4, 0, 3, 0, 1], [2, 6]), &
    cube(3, 8) = reshape([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1], [3, 8])
  real(c_double), allocatable :: x(:, :)
  real(c_double) :: sums(2), best(2), times(3)
  integer :: kind, round
  print '(a)', '| Cell | C, ns | Fortran, ns | Ratio |', '|---|---|---|---|'
  do kind = 1, size(names)
    call choose_cell(kind, x)
    best = huge(best)
    do round = 1, rounds
      call cpu_time(times(1))
      sums(1) = loop_in_c(kind, n, x, counts, faces)
      call cpu_time(times(2))
      sums(2) = loop_in_fortran(kind, x)
      call cpu_time(times(3))
      best = min(best, times(2:) - times(:2))
    end do
    if (.not. abs(sums(1) - sums(2)) < 1e-9_c_double * sums(1)) error stop 'the two loops differ'
    print '("| ", a, 2(" | ", i0), " | ", f4.2, " |")', trim(names(kind)), nint(1e9 * best / n), best(2) / best(1)
  end do

contains

  subroutine choose_cell(kind, x)
    integer, intent(in) :: kind
    real(c_double), allocatable, intent(out) :: x(:, :)
    select case (kind)
    case (1); allocate (x, source=hexagon)
    case (2); allocate (x, source=reshape(cube(:, [1, 2, 4, 5]), [3, 4]))
    case (4)
      allocate (x(3, 12), source=0.0_c_double)
      x(:2, :) = reshape([hexagon, hexagon], [2, 12])
      x(3, 7:) = 1
    case default; allocate (x, source=cube)
    end select
  end subroutine choose_cell

  real(c_double) function loop_in_fortran(kind, x) result(total)
    integer, intent(in) :: kind
    real(c_double), intent(in) :: x(:, :)
    type(sbc_region) :: cell, side
    type(sbc_rule) :: rule
    type(sbc_options) :: options
    real(c_double), pointer :: points(:, :), weights(:)
    integer :: e
    call options%set_degree(4)
    total = 0
    do e = 1, n
      if (kind == 1) call cell%set_polygon(x)
      if (kind == 2) call cell%set_element(SBC_TETRAHEDRON, x)
      if (kind == 3 .or. kind == 5) call cell%set_element(SBC_HEXAHEDRON, x)
      if (kind == 4) call cell%set_polyhedron(x, faces, counts)
      if (kind == 5) then
        call cell%split([0.5_c_double, 0.5_c_double, 0.5_c_double], [real(c_double) :: 1, 2, 3], side)
        call rule%build(side, options)
      else
        call rule%build(cell, options)
      end if
      points => rule%points()
      weights => rule%weights()
      total = total + dot_product(weights, points(1, :))
    end do
  end function loop_in_fortran
end program loop
