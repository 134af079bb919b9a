! XFEM for plane strain: a cracked square under the tractions of the exact mode-I field, on distorted QUAD4 meshes.
! Nodes within a fixed radius of the tip carry the four branch functions, and others along the crack a Heaviside
! function. Each enriched element takes its rule from libsbc, or for comparison plain Gauss points.

! The material and the exact field, with the tip at the origin, the crack on the negative x axis, and K_I = 1.
module mode_one
  use sbc, only: dp => sbc_real
  implicit none
  private
  public :: branch_functions, exact_gradient, stress

  real(dp), parameter :: pi = acos(-1.0_dp), young = 1, poisson = 0.3_dp
  real(dp), parameter :: mu = young / (2 * (1 + poisson)), lambda = 2 * mu * poisson / (1 - 2 * poisson)
  real(dp), parameter :: kappa = 3 - 4 * poisson
  real(dp), parameter, public :: plane_modulus = young / (1 - poisson**2)

contains

  ! Row 0 has the values, and rows 1 and 2 the gradients. The side, -1 or 1, gives theta its sign.
  pure function branch_functions(x, side) result(f)
    real(dp), intent(in) :: x(2), side
    real(dp) :: f(0:2, 4), r, theta, s, c, shape(4), turning(4)
    r = norm2(x)
    theta = side * atan2(abs(x(2)), x(1))
    s = sin(theta / 2)
    c = cos(theta / 2)
    shape = [s, c, s * sin(theta), c * sin(theta)]
    turning = [c / 2, -s / 2, c / 2 * sin(theta) + s * cos(theta), c * cos(theta) - s / 2 * sin(theta)]
    f(0, :) = sqrt(r) * shape
    f(1, :) = (cos(theta) * shape / 2 - sin(theta) * turning) / sqrt(r)
    f(2, :) = (sin(theta) * shape / 2 + cos(theta) * turning) / sqrt(r)
  end function branch_functions

  ! g(i, j) is the derivative of u_i along x_j.
  pure function exact_gradient(x, side) result(g)
    real(dp), intent(in) :: x(2), side
    real(dp) :: g(2, 2), f(0:2, 4)
    f = branch_functions(x, side) / (2 * mu * sqrt(2 * pi))
    g(1, :) = (kappa - 1) * f(1:, 2) + f(1:, 3)
    g(2, :) = (kappa + 1) * f(1:, 1) - f(1:, 4)
  end function exact_gradient

  pure function stress(g)
    real(dp), intent(in) :: g(2, 2)
    real(dp) :: stress(2, 2)
    stress = mu * (g + transpose(g))
    stress(1, 1) = stress(1, 1) + lambda * (g(1, 1) + g(2, 2))
    stress(2, 2) = stress(2, 2) + lambda * (g(1, 1) + g(2, 2))
  end function stress
end module mode_one

! The mesh and its enriched shape functions. Each function has two unknowns, 2 k - 1 and 2 k.
module enriched_mesh
  use mode_one, only: branch_functions
  use sbc, only: dp => sbc_real
  implicit none
  private
  public :: mesh, make_mesh

  real(dp), parameter, public :: parent_nodes(2, 4) = reshape([-1, -1, 1, -1, 1, 1, -1, 1], [2, 4])
  integer, parameter, public :: most_functions = 20
  real(dp), parameter :: tip_radius = 0.25_dp
  ! The number of functions at a node.
  integer, parameter :: plain = 1, heaviside = 2, branched = 5

  type :: mesh
    integer :: n = 0
    real(dp), allocatable :: xy(:, :)
    integer, allocatable :: elements(:, :), n_functions(:), first_function(:)
  contains
    procedure :: is_enriched, functions_of, shapes
  end type mesh

contains

  ! A unit square of n by n elements, turned against the crack. Inner nodes move by up to 20% of h along each axis.
  type(mesh) function make_mesh(n) result(m)
    integer, intent(in) :: n
    real(dp), parameter :: turn(2, 2) = reshape([0.96_dp, -0.28_dp, 0.28_dp, 0.96_dp], [2, 2])
    real(dp) :: x(2)
    integer :: i, j, e
    m%n = n
    allocate (m%xy(2, (n + 1)**2), m%elements(4, n * n), m%n_functions((n + 1)**2))
    do j = 0, n
      do i = 0, n
        x = real([i, j], dp)
        if (min(i, j) > 0 .and. max(i, j) < n) x = x + 0.2_dp * sin(real([37 * i * j + 11 * i, 23 * i + 59 * j * j], dp))
        m%xy(:, 1 + i + (n + 1) * j) = matmul(turn, x / real(n, dp) - [0.513_dp, 0.479_dp])
        if (max(i, j) < n) m%elements(:, 1 + i + n * j) = 1 + i + (n + 1) * j + [0, 1, n + 2, n + 1]
      end do
    end do
    m%n_functions = plain
    do e = 1, n * n
      associate (xy => m%xy(:, m%elements(:, e)))
        if (all(xy(1, :) < 0) .and. minval(xy(2, :)) * maxval(xy(2, :)) < 0) m%n_functions(m%elements(:, e)) = heaviside
      end associate
    end do
    where (norm2(m%xy, dim=1) < tip_radius) m%n_functions = branched
    m%first_function = [(1 + sum(m%n_functions(:i - 1)), i=1, (n + 1)**2)]
  end function make_mesh

  pure logical function is_enriched(m, e)
    class(mesh), intent(in) :: m
    integer, intent(in) :: e
    is_enriched = any(m%n_functions(m%elements(:, e)) > plain)
  end function is_enriched

  pure function functions_of(m, e) result(numbers)
    class(mesh), intent(in) :: m
    integer, intent(in) :: e
    integer, allocatable :: numbers(:)
    integer :: a, k
    numbers = [((m%first_function(m%elements(a, e)) + k, k=0, m%n_functions(m%elements(a, e)) - 1), a=1, 4)]
  end function functions_of

  ! At a point of the parent element: its place, det J, and the value and gradient of each function in turn.
  pure subroutine shapes(m, e, parent, side, x, det, f)
    class(mesh), intent(in) :: m
    integer, intent(in) :: e
    real(dp), intent(in) :: parent(2), side
    real(dp), intent(out) :: x(2), det, f(0:2, most_functions)
    real(dp) :: n(0:2, 4), xy(2, 4), j(2, 2), branches(0:2, 4)
    integer :: a, k, last
    n(1, :) = parent_nodes(1, :) * (1 + parent_nodes(2, :) * parent(2)) / 4
    n(2, :) = parent_nodes(2, :) * (1 + parent_nodes(1, :) * parent(1)) / 4
    n(0, :) = n(1, :) * (parent_nodes(1, :) + parent(1))
    xy = m%xy(:, m%elements(:, e))
    x = matmul(xy, n(0, :))
    j = matmul(n(1:, :), transpose(xy))
    det = j(1, 1) * j(2, 2) - j(1, 2) * j(2, 1)
    n(1:, :) = matmul(reshape([j(2, 2), -j(2, 1), -j(1, 2), j(1, 1)], [2, 2]), n(1:, :)) / det
    if (any(m%n_functions(m%elements(:, e)) == branched)) branches = branch_functions(x, side)
    last = 0
    do a = 1, 4
      f(:, last + 1) = n(:, a)
      select case (m%n_functions(m%elements(a, e)))
      case (heaviside)
        f(:, last + 2) = n(:, a) * (side - sign(1.0_dp, xy(2, a)))
      case (branched)
        do k = 1, 4
          f(:, last + 1 + k) = n(:, a) * branches(0, k)
          f(1:, last + 1 + k) = f(1:, last + 1 + k) + n(0, a) * branches(1:, k)
        end do
      end select
      last = last + m%n_functions(m%elements(a, e))
    end do
  end subroutine shapes
end module enriched_mesh

! Points of the parent element, each with its weight and its side of the crack.
module element_rules
  use enriched_mesh, only: mesh, parent_nodes
  use sbc, dp => sbc_real
  implicit none
  private
  public :: element_rule

  type :: element_rule
    real(dp), allocatable :: points(:, :), weights(:), sides(:)
    type(sbc_region), private :: parent
    type(sbc_level_set), private :: phi, psi
    type(sbc_options), private :: options
    type(sbc_rule), private :: rule
  contains
    procedure :: from_libsbc, from_gauss
  end type element_rule

contains

  ! This is all that libsbc needs: the parent element, and the two level sets at its nodes.
  subroutine from_libsbc(self, m, e)
    class(element_rule), intent(inout) :: self
    type(mesh), intent(in) :: m
    integer, intent(in) :: e
    call self%options%set_degree(4)
    call self%options%set_tolerance(1e-6_dp)
    call self%parent%set_box([-1.0_dp, -1.0_dp], [1.0_dp, 1.0_dp])
    call self%phi%set_nodal(SBC_QUADRILATERAL, parent_nodes, m%xy(2, m%elements(:, e)))
    call self%psi%set_nodal(SBC_QUADRILATERAL, parent_nodes, m%xy(1, m%elements(:, e)))
    call self%rule%build_crack(self%parent, self%phi, self%psi, self%options)
    self%points = (self%rule%points())
    self%weights = (self%rule%weights())
    self%sides = [spread(-1.0_dp, 1, self%rule%size(part=1)), spread(1.0_dp, 1, self%rule%size(part=2))]
  end subroutine from_libsbc

  subroutine from_gauss(self, m, e, order)
    class(element_rule), intent(inout) :: self
    type(mesh), intent(in) :: m
    integer, intent(in) :: e, order
    real(dp) :: t(order), w(order), phi(4)
    integer :: i, j
    call sbc_jacobi_rule(t, w)
    phi = m%xy(2, m%elements(:, e))
    self%points = reshape([((2 * [t(i), t(j)] - 1, i=1, order), j=1, order)], [2, order**2])
    self%weights = [((4 * w(i) * w(j), i=1, order), j=1, order)]
    self%sides = [(sign(1.0_dp, sum(phi * (1 + parent_nodes(1, :) * self%points(1, i)) &
                                    * (1 + parent_nodes(2, :) * self%points(2, i)))), i=1, order**2)]
  end subroutine from_gauss
end module element_rules

program xfem_mode_one
  use element_rules, only: element_rule
  use enriched_mesh, only: make_mesh, mesh, most_functions, parent_nodes
  use mode_one, only: exact_gradient, plane_modulus, stress
  use sbc, only: dp => sbc_real, sbc_jacobi_rule
  implicit none

  integer, parameter :: sizes(3) = [10, 20, 40], plain_order = 3, enriched_order = 8
  type(mesh) :: m
  type(element_rule) :: rule
  ! For each mesh, with libsbc's rules and with Gauss points.
  real(dp) :: errors(2, size(sizes)), factors(2, size(sizes)), order
  integer :: level, way

  print '(a)', '                    libsbc               8 x 8 Gauss points'
  print '(a)', ' elements   energy error     K_I     energy error     K_I'
  do level = 1, size(sizes)
    m = make_mesh(sizes(level))
    do way = 1, 2
      call measure(solution(with_libsbc=way == 1), errors(way, level), factors(way, level))
    end do
    print '(i4, a, i2, 2(es15.3, f10.5))', m%n, ' x ', m%n, (errors(way, level), factors(way, level), way=1, 2)
  end do
  order = log(errors(1, 1) / errors(1, size(sizes))) / log(real(sizes(size(sizes)), dp) / real(sizes(1), dp))
  print '(a, f4.2)', 'With libsbc the energy error falls at order ', order
  if (.not. abs(order - 1) < 0.1_dp) error stop 'the energy error does not fall at order 1'
  if (.not. abs(factors(1, size(sizes)) - 1) < 0.005_dp) error stop 'the stress intensity factor is off by over 0.5%'

contains

  subroutine choose_rule(e, with_libsbc)
    integer, intent(in) :: e
    logical, intent(in) :: with_libsbc
    if (m%is_enriched(e) .and. with_libsbc) then
      call rule%from_libsbc(m, e)
    else
      call rule%from_gauss(m, e, merge(enriched_order, plain_order, m%is_enriched(e)))
    end if
  end subroutine choose_rule

  function solution(with_libsbc) result(u)
    logical, intent(in) :: with_libsbc
    real(dp), allocatable :: u(:, :), band(:, :), load(:)
    integer :: e, width, corner
    width = 0
    do e = 1, m%n**2
      width = max(width, 2 * (maxval(m%functions_of(e)) - minval(m%functions_of(e))) + 1)
    end do
    allocate (band(0:width, 2 * sum(m%n_functions)), u(2, sum(m%n_functions)), source=0.0_dp)
    do e = 1, m%n**2
      call choose_rule(e, with_libsbc)
      call add_stiffness(e, band)
      call add_tractions(e, u)
    end do
    ! The tractions are in balance, so springs at two corners carry no force, and only stop rigid motion.
    corner = 2 * m%first_function(size(m%first_function))
    band(0, [1, 2, corner]) = band(0, [1, 2, corner]) + 1
    load = reshape(u, [size(u)])
    call solve(band, load)
    u = reshape(load, shape(u))
  end function solution

  ! band(k, j) is the matrix's entry (j + k, j).
  subroutine add_stiffness(e, band)
    integer, intent(in) :: e
    real(dp), intent(inout) :: band(0:, :)
    real(dp) :: f(0:2, most_functions), x(2), det, g(2, 2), local(2, most_functions, 2, most_functions)
    integer :: q, a, b, i, j, row, column
    associate (numbers => m%functions_of(e))
      local = 0
      do q = 1, size(rule%weights)
        call m%shapes(e, rule%points(:, q), rule%sides(q), x, det, f)
        do b = 1, size(numbers)
          do j = 1, 2
            g = 0
            g(j, :) = f(1:, b) * rule%weights(q) * det
            g = stress(g)
            do a = b, size(numbers)
              local(:, a, j, b) = local(:, a, j, b) + g(:, 1) * f(1, a) + g(:, 2) * f(2, a)
            end do
          end do
        end do
      end do
      do concurrent (b=1:size(numbers), j=1:2, a=1:size(numbers), i=1:2, 2 * a + i >= 2 * b + j)
        row = 2 * numbers(a) - 2 + i
        column = 2 * numbers(b) - 2 + j
        band(abs(row - column), min(row, column)) = band(abs(row - column), min(row, column)) + local(i, a, j, b)
      end do
    end associate
  end subroutine add_stiffness

  ! On the element's edges that are on the square's boundary, each in two stretches that meet where the crack does.
  subroutine add_tractions(e, load)
    integer, intent(in) :: e
    real(dp), intent(inout) :: load(:, :)
    real(dp) :: t(6), w(6), f(0:2, most_functions), x(2), det, ends(2, 2), cuts(3), share, side, force(2)
    logical :: is_outer(4)
    integer :: a, b, k, q, stretch
    call sbc_jacobi_rule(t, w)
    is_outer = [e <= m%n, mod(e, m%n) == 0, e > m%n * (m%n - 1), mod(e, m%n) == 1]
    associate (numbers => m%functions_of(e))
      do a = 1, 4
        if (.not. is_outer(a)) cycle
        b = 1 + mod(a, 4)
        ends = m%xy(:, m%elements([a, b], e))
        cuts = [0.0_dp, 0.5_dp, 1.0_dp]
        if (ends(2, 1) * ends(2, 2) < 0) cuts(2) = ends(2, 1) / (ends(2, 1) - ends(2, 2))
        do stretch = 1, 2
          side = sign(1.0_dp, ends(2, stretch))
          do q = 1, size(t)
            share = cuts(stretch) + t(q) * (cuts(stretch + 1) - cuts(stretch))
            call m%shapes(e, (1 - share) * parent_nodes(:, a) + share * parent_nodes(:, b), side, x, det, f)
            force = matmul(stress(exact_gradient(x, side)), [ends(2, 2) - ends(2, 1), ends(1, 1) - ends(1, 2)])
            do k = 1, size(numbers)
              load(:, numbers(k)) = load(:, numbers(k)) + w(q) * (cuts(stretch + 1) - cuts(stretch)) * f(0, k) * force
            end do
          end do
        end do
      end do
    end associate
  end subroutine add_tractions

  ! By L D L^T. An unknown that depends on the others stays zero, as when no Gauss point sees its Heaviside function.
  subroutine solve(band, x)
    real(dp), intent(inout) :: band(0:, :), x(:)
    real(dp), allocatable :: diagonal(:), column(:)
    integer :: j, k, n
    allocate (diagonal, source=band(0, :))
    do j = 1, size(x)
      n = min(ubound(band, 1), size(x) - j)
      if (band(0, j) <= 1e-13_dp * diagonal(j)) then
        band(:, j) = 0
        x(j) = 0
        cycle
      end if
      n = findloc(abs(band(:n, j)) > 0, .true., dim=1, back=.true.) - 1
      column = band(1:n, j)
      band(1:n, j) = column / band(0, j)
      do k = 1, n
        band(:n - k, j + k) = band(:n - k, j + k) - column(k:) * band(k, j)
      end do
      x(j + 1:j + n) = x(j + 1:j + n) - band(1:n, j) * x(j)
      x(j) = x(j) / band(0, j)
    end do
    do j = size(x), 1, -1
      n = min(ubound(band, 1), size(x) - j)
      x(j) = x(j) - sum(band(1:n, j) * x(j + 1:j + n))
    end do
  end subroutine solve

  ! The relative error in the energy norm, and K_I from the interaction integral with the exact field.
  ! Both solutions are judged with libsbc's rules.
  subroutine measure(u, error, factor)
    real(dp), intent(in) :: u(:, :)
    real(dp), intent(out) :: error, factor
    real(dp), parameter :: ring_radius = 0.35_dp
    real(dp) :: f(0:2, most_functions), x(2), det, g(2, 2), exact(2, 2), energy, ring(2), flux(2)
    integer :: e, q, a, k
    error = 0
    energy = 0
    factor = 0
    do e = 1, m%n**2
      call choose_rule(e, with_libsbc=.true.)
      associate (numbers => m%functions_of(e), nodes => m%elements(:, e))
        do q = 1, size(rule%weights)
          call m%shapes(e, rule%points(:, q), rule%sides(q), x, det, f)
          g = matmul(u(:, numbers), transpose(f(1:, :size(numbers))))
          exact = exact_gradient(x, rule%sides(q))
          error = error + rule%weights(q) * det * sum(stress(g - exact) * (g - exact))
          energy = energy + rule%weights(q) * det * sum(stress(exact) * exact)
          ! The gradient of a weight that is 1 at the nodes within the ring, and 0 at the others.
          ring = 0
          k = 1
          do a = 1, 4
            if (norm2(m%xy(:, nodes(a))) < ring_radius) ring = ring + f(1:, k)
            k = k + m%n_functions(nodes(a))
          end do
          flux = matmul(exact(:, 1), stress(g)) + matmul(g(:, 1), stress(exact)) - [sum(stress(g) * exact), 0.0_dp]
          factor = factor + rule%weights(q) * det * dot_product(flux, ring) * plane_modulus / 2
        end do
      end associate
    end do
    error = sqrt(error / energy)
  end subroutine measure
end program xfem_mode_one
