! A virtual element method of order 2 for -div grad u = f on the unit square, with u given on its boundary.
! Every integral comes from libsbc. The unknowns are u at the vertices and edge midpoints, and its cell means.

! The mesh: a grid whose inner edges are bent in the middle, so that the cells are nonconvex octagons.
module bent_grid
  use sbc, only: dp => sbc_real
  implicit none
  private
  public :: grid, make_grid

  integer, parameter, public :: n_corners = 8, n_local = 2 * n_corners + 1

  type :: grid
    real(dp), allocatable :: xy(:, :)
    ! For each cell: its corners, the midpoints of the edges that leave them, and its mean.
    integer, allocatable :: dofs(:, :)
    logical, allocatable :: is_free(:)
  end type grid

contains

  ! Unknowns sit on a lattice of quarter cells.
  type(grid) function make_grid(n) result(g)
    integer, intent(in) :: n
    integer, parameter :: di(n_local) = [0, 2, 4, 4, 4, 2, 0, 0, 1, 3, 4, 4, 3, 1, 0, 0, 2]
    integer, parameter :: dj(n_local) = [0, 0, 0, 2, 4, 4, 4, 2, 0, 0, 1, 3, 4, 4, 3, 1, 2]
    real(dp), parameter :: bend(0:3) = [0.0_dp, 0.1_dp, 0.2_dp, 0.1_dp]
    integer :: i, j, k, p, q, dof
    allocate (g%xy(2, (4 * n + 1)**2), source=0.0_dp)
    allocate (g%is_free((4 * n + 1)**2), source=.false.)
    allocate (g%dofs(n_local, n * n))
    do j = 0, n - 1
      do i = 0, n - 1
        do k = 1, n_local
          p = 4 * i + di(k)
          q = 4 * j + dj(k)
          dof = 1 + p + (4 * n + 1) * q
          g%dofs(k, 1 + i + n * j) = dof
          g%is_free(dof) = min(p, q) > 0 .and. max(p, q) < 4 * n
          g%xy(:, dof) = real([p, q], dp) / 4
          if (g%is_free(dof)) g%xy(:, dof) = g%xy(:, dof) + bend([mod(q, 4), mod(p, 4)])
          g%xy(:, dof) = g%xy(:, dof) / real(n, dp)
        end do
      end do
    end do
  end function make_grid
end module bent_grid

! One element. Its polynomials are 1, x, y, xx, xy, yy in (x - center) / h.
module virtual_element
  use bent_grid, only: n_corners, n_local
  use sbc, dp => sbc_real
  implicit none
  private
  public :: element

  integer, parameter :: powers(2, 6) = reshape([0, 0, 1, 0, 0, 1, 2, 0, 1, 1, 0, 2], [2, 6])

  type :: element
    real(dp) :: center(2) = 0, h = 0
    ! From the unknowns to the coefficients of their elliptic projection.
    real(dp) :: projector(6, n_local) = 0
    real(dp) :: stiffness(n_local, n_local) = 0
  contains
    procedure :: build, basis, gradients
  end type element

contains

  pure function basis(self, x) result(m)
    class(element), intent(in) :: self
    real(dp), intent(in) :: x(2)
    real(dp) :: m(6), y(2)
    y = (x - self%center) / self%h
    m = [1.0_dp, y(1), y(2), y(1)**2, y(1) * y(2), y(2)**2]
  end function basis

  pure function gradients(self, x) result(g)
    class(element), intent(in) :: self
    real(dp), intent(in) :: x(2)
    real(dp) :: g(6, 2), y(2)
    y = (x - self%center) / self%h
    g(:, 1) = [0.0_dp, 1.0_dp, 0.0_dp, 2 * y(1), y(2), 0.0_dp] / self%h
    g(:, 2) = [0.0_dp, 0.0_dp, 1.0_dp, 0.0_dp, y(1), 2 * y(2)] / self%h
  end function gradients

  ! xy holds the places of the unknowns, and edges is the cell's boundary rule, of degree 3.
  subroutine build(self, cell, edges, xy)
    class(element), intent(inout) :: self
    type(sbc_region), intent(in) :: cell
    type(sbc_rule), intent(in) :: edges
    real(dp), intent(in) :: xy(2, n_local)
    real(dp) :: moments(6), b(6, n_local), d(n_local, 6), g(6, 6), residual(n_local, n_local), flux(6), t
    real(dp), pointer :: x(:, :), normal(:, :), w(:)
    integer :: k, next, q

    call cell%geometry(centroid=self%center, diameter=self%h)
    call cell%moments(2, moments, self%center, self%h)
    do k = 1, n_local - 1
      d(k, :) = self%basis(xy(:, k))
    end do
    d(n_local, :) = moments / moments(1)

    ! b(:, k) is the integral of grad m . grad phi_k, by parts. Its first row fixes the mean.
    b = 0
    do k = 1, n_corners
      next = mod(k, n_corners) + 1
      x => edges%points(k)
      normal => edges%normals(k)
      w => edges%weights(k)
      do q = 1, size(w)
        t = norm2(x(:, q) - xy(:, k)) / sum(w)
        flux = w(q) * matmul(self%gradients(x(:, q)), normal(:, q))
        b(:, k) = b(:, k) + flux * (1 - t) * (1 - 2 * t)
        b(:, n_corners + k) = b(:, n_corners + k) + flux * 4 * t * (1 - t)
        b(:, next) = b(:, next) + flux * t * (2 * t - 1)
      end do
    end do
    b(:, n_local) = -moments(1) * real(sum(powers * (powers - 1), 1), dp) / self%h**2
    b(1, n_local) = 1

    g = matmul(b, d)
    self%projector = solved(g, b)
    g(1, :) = 0
    residual = -matmul(d, self%projector)
    do k = 1, n_local
      residual(k, k) = residual(k, k) + 1
    end do
    self%stiffness = matmul(transpose(self%projector), matmul(g, self%projector)) + &
                     matmul(transpose(residual), residual)
  end subroutine build

  ! Gauss-Jordan elimination. Past its first row and column the matrix is positive definite.
  pure function solved(matrix, right) result(x)
    real(dp), intent(in) :: matrix(6, 6), right(6, n_local)
    real(dp) :: x(6, n_local), a(6, 6 + n_local)
    integer :: i, k
    a(:, :6) = matrix
    a(:, 7:) = right
    do k = 1, 6
      a(k, :) = a(k, :) / a(k, k)
      do i = 1, 6
        if (i /= k) a(i, :) = a(i, :) - a(i, k) * a(k, :)
      end do
    end do
    x = a(:, 7:)
  end function solved
end module virtual_element

module poisson
  use bent_grid, only: grid, make_grid, n_corners, n_local
  use sbc, dp => sbc_real
  use virtual_element, only: element
  implicit none
  private
  public :: errors, quadratic, wave

  abstract interface
    ! u, its gradient, and f.
    pure function solution(x) result(u)
      import :: dp
      real(dp), intent(in) :: x(2)
      real(dp) :: u(4)
    end function solution
  end interface

contains

  pure function quadratic(x) result(u)
    real(dp), intent(in) :: x(2)
    real(dp) :: u(4)
    u = [1 + x(1) - 2 * x(2) + 3 * x(1)**2 + x(1) * x(2) - x(2)**2, 1 + 6 * x(1) + x(2), x(1) - 2 - 2 * x(2), -4.0_dp]
  end function quadratic

  pure function wave(x) result(u)
    real(dp), intent(in) :: x(2)
    real(dp) :: u(4), s(2), c(2)
    s = sin([3, 2] * x)
    c = cos([3, 2] * x)
    u = [s(1) * c(2), 3 * c(1) * c(2), -2 * s(1) * s(2), 13 * s(1) * c(2)]
  end function wave

  ! Solves on n by n cells, and returns the errors in L2 and in the H1 seminorm.
  function errors(n, exact)
    integer, intent(in) :: n
    procedure(solution) :: exact
    real(dp) :: errors(2), truth(4), coefficients(6)
    type(grid) :: g
    type(sbc_mesh) :: mesh
    type(sbc_region) :: cell
    type(sbc_rule) :: cells, edges
    type(sbc_options) :: options
    type(element), allocatable :: elements(:)
    real(dp), allocatable :: u(:), load(:)
    real(dp), pointer :: x(:, :), w(:)
    integer :: c, k, q

    g = make_grid(n)
    call mesh%set_polygons(g%xy, g%dofs(:n_corners, :))
    call options%set_degree(8)
    call cells%build_cells(mesh, options)
    call options%set_degree(3)
    allocate (elements(n * n))
    allocate (u(size(g%is_free)), load(size(g%is_free)), source=0.0_dp)
    do c = 1, n * n
      call cell%set_cell(mesh, c)
      call edges%build_boundary(cell, options)
      call elements(c)%build(cell, edges, g%xy(:, g%dofs(:, c)))
      x => cells%points(c)
      w => cells%weights(c)
      do q = 1, size(w)
        truth = exact(x(:, q))
        load(g%dofs(:, c)) = load(g%dofs(:, c)) + &
                             w(q) * truth(4) * matmul(elements(c)%basis(x(:, q)), elements(c)%projector)
      end do
      do k = 1, n_local
        truth = exact(g%xy(:, g%dofs(k, c)))
        if (.not. g%is_free(g%dofs(k, c))) u(g%dofs(k, c)) = truth(1)
      end do
    end do

    call conjugate_gradients(g, elements, load, u)

    errors = 0
    do c = 1, n * n
      coefficients = matmul(elements(c)%projector, u(g%dofs(:, c)))
      x => cells%points(c)
      w => cells%weights(c)
      do q = 1, size(w)
        truth = exact(x(:, q))
        errors(1) = errors(1) + w(q) * (truth(1) - dot_product(coefficients, elements(c)%basis(x(:, q))))**2
        errors(2) = errors(2) + w(q) * sum((truth(2:3) - matmul(coefficients, elements(c)%gradients(x(:, q))))**2)
      end do
    end do
    errors = sqrt(errors)
  end function errors

  subroutine conjugate_gradients(g, elements, load, u)
    type(grid), intent(in) :: g
    type(element), intent(in) :: elements(:)
    real(dp), intent(in) :: load(:)
    real(dp), intent(inout) :: u(:)
    real(dp), dimension(size(u)) :: r, p, ap
    real(dp) :: square, goal, step
    integer :: iteration
    r = merge(load, 0.0_dp, g%is_free) - applied(u)
    p = r
    square = sum(r**2)
    goal = 1e-32_dp * square
    do iteration = 1, 10 * size(u)
      ap = applied(p)
      step = square / sum(p * ap)
      u = u + step * p
      r = r - step * ap
      p = r + sum(r**2) / square * p
      square = sum(r**2)
      if (square <= goal) return
    end do
    error stop 'conjugate gradients did not converge'

  contains

    function applied(v) result(av)
      real(dp), intent(in) :: v(:)
      real(dp) :: av(size(v))
      integer :: c
      av = 0
      do c = 1, size(elements)
        av(g%dofs(:, c)) = av(g%dofs(:, c)) + matmul(elements(c)%stiffness, v(g%dofs(:, c)))
      end do
      where (.not. g%is_free) av = 0
    end function applied
  end subroutine conjugate_gradients
end module poisson

program vem_poisson
  use poisson, only: errors, quadratic, wave
  use sbc, only: dp => sbc_real
  implicit none
  real(dp) :: coarse(2), fine(2), orders(2)
  integer :: level

  fine = errors(5, quadratic)
  print '(a, 2es10.2)', 'patch test, errors in L2 and H1:', fine
  if (.not. all(fine < 1e-11_dp)) error stop 'the patch test failed'

  print '(a)', ' cells  L2 error  order  H1 error  order'
  coarse = errors(4, wave)
  do level = 3, 5
    fine = errors(2**level, wave)
    orders = log(coarse / fine) / log(2.0_dp)
    print '(i6, 2(es10.2, f7.2))', 4**level, fine(1), orders(1), fine(2), orders(2)
    coarse = fine
  end do
  if (.not. all(abs(orders - [3, 2]) < 0.1_dp)) error stop 'the orders are not 3 and 2'
end program vem_poisson
