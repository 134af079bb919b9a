! Singular options and adaptive integration.
module singular_integrands
  use checks, only: dp
  use sbc, only: sbc_region
  implicit none

contains

  function one_over_r(x, context) result(value)
    real(dp), intent(in) :: x(:)
    class(*), intent(inout) :: context
    real(dp) :: value
    value = 1 / norm2(x)
    select type (context)
    type is (integer)
      context = context + 1
    end select
  end function one_over_r

  ! exp(rate x) and 1. A negative rate stops the integration.
  subroutine growth(x, values, cell, context, stat)
    real(dp), intent(in) :: x(:, :)
    real(dp), intent(out) :: values(:, :)
    integer, intent(in) :: cell
    class(*), intent(inout) :: context
    integer, intent(inout) :: stat
    values = 1
    select type (rate => context)
    type is (real(dp))
      values(1, :) = exp(rate * x(1, :))
      if (rate < 0 .or. cell /= -1) stat = 42
    end select
  end subroutine growth

  ! The integral of exp(x y) over the region that is the context.
  recursive function nested(x, context) result(value)
    real(dp), intent(in) :: x(:)
    class(*), intent(inout) :: context
    real(dp) :: value, rate, inner(2)
    inner = 0
    rate = x(1)
    select type (context)
    type is (sbc_region)
      call context%integrate_adaptive(growth, inner, 1e-13_dp, context=rate)
    end select
    value = inner(1)
  end function nested
end module singular_integrands

program test_singular
  use checks
  use sbc
  use singular_integrands
  implicit none
  real(dp), parameter :: zero(3) = 0, one(3) = 1, corner_potential = 1.1900386819897768_dp
  real(dp), parameter :: axes(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  call sets()
  call radial_rules()
  call adaptive()
  call refusals()

contains

  real(dp) function total(cell, options)
    type(sbc_region), intent(in) :: cell
    type(sbc_options), intent(in) :: options
    type(sbc_rule) :: rule
    call rule%build(cell, options)
    total = sum(rule%weights())
  end function total

  subroutine sets()
    type(sbc_region) :: cube
    type(sbc_options) :: options, copy
    real(dp) :: integral
    call cube%set_box(zero, one)
    call options%set_singularity(zero, 1.0_dp)
    call cube%integrate(one_over_r, integral, options)
    call expect_close(integral, corner_potential, '1 / r from a corner', 1e-10_dp)
    call options%set_kernel_in_weights(.true.)
    copy = options
    call options%set_singularity(zero, beta=1.0_dp, directions=axes(3, :))
    call expect_close(total(cube, options), 2 * asinh(1.0_dp), 'a line along an edge', 1e-10_dp)
    call options%set_singularity([0.0_dp, 0.25_dp, 0.0_dp], 0.5_dp, axes(:, 1:3:2))
    call expect_close(total(cube, options), 1 + sqrt(3.0_dp), 'a plane, from strided directions', 1e-10_dp)
    call options%set_singularity(zero, 1.0_dp, axes(:, :0))
    call expect_close(total(cube, options), corner_potential, 'no directions', 1e-10_dp)
    call options%set_singularity()
    call expect_close(total(cube, options), 1.0_dp, 'the singularity removed')
    call expect_close(total(cube, copy), corner_potential, 'a copy, with the kernel in the weights', 1e-10_dp)
    call copy%set_kernel_in_weights(.false.)
    call cube%integrate(one_over_r, integral, copy)
    call expect_close(integral, corner_potential, 'the kernel out of the weights again', 1e-10_dp)
  end subroutine sets

  subroutine radial_rules()
    type(sbc_region) :: cell
    type(sbc_options) :: options
    type(sbc_rule) :: rule
    real(dp), pointer :: x(:, :)
    call cell%set_box(zero(:1), one(:1))
    call options%set_singularity(zero(:1), 0.5_dp)
    call options%set_orders(1)
    call options%set_radial(SBC_RADIAL_LEGENDRE, 2.0_dp)
    call rule%build(cell, options)
    call expect_close(sum(rule%points()), 0.25_dp, 'the square of the midpoint')
    call options%set_radial(SBC_RADIAL_JACOBI, 1.0_dp)
    call rule%build(cell, options)
    call expect_close(sum(rule%points()), 1 / 3.0_dp, 'the Jacobi point')

    call cell%set_box(zero(:2), one(:2))
    call options%set_singularity(zero(:2), 1.0_dp)
    call options%set_kernel_in_weights(.true.)
    call options%set_transfer(.true.)
    call expect_close(total(cell, options), 2 * asinh(1.0_dp), 'one transferred point on each edge')
    call options%set_transfer(.false.)
    call expect_close(total(cell, options), 4 / sqrt(5.0_dp), 'the midpoint of each edge')

    call options%set_orders()
    call options%set_radial(SBC_RADIAL_JACOBI, 2.0_dp)
    call cell%set_polygon(reshape([0.0_dp, 0.0_dp, 1.0_dp, 0.0_dp, 1.0_dp, 1.0_dp], [2, 3]))
    call rule%build(cell, options)
    x => rule%points()
    call expect_close(sum(rule%weights() * x(2, :) / norm2(x, 1)), log(2.0_dp) / 2, 'sin(theta) / r', 1e-10_dp)
  end subroutine radial_rules

  subroutine adaptive()
    type(sbc_region) :: cell, line
    type(sbc_options) :: options
    real(dp) :: integral, error, rate, integrals(4), errors(4)
    integer :: calls, n, fewer, stat
    call cell%set_box(zero, one)
    call options%set_singularity(zero, 1.0_dp)
    calls = 0
    call cell%integrate_adaptive(one_over_r, integral, 1e-8_dp, error=error, n_evaluations=n, options=options, &
                                 context=calls)
    call expect(abs(integral - corner_potential) <= error .and. error <= 1e-8_dp * integral, 'a singular integral')
    call expect(n == calls, 'the number of evaluations')

    call cell%set_box(zero(:2), one(:2))
    rate = 20
    integrals = -1
    errors = -1
    call cell%integrate_adaptive(growth, integrals(::2), 1e-10_dp, errors=errors(::2), n_evaluations=n, context=rate)
    call expect_close(integrals(1), (exp(rate) - 1) / rate, 'the first of two values', 1e-10_dp)
    call expect_close(integrals(3), 1.0_dp, 'the second of two values', 1e-10_dp)
    call expect(all(errors(::2) >= 0) .and. all(errors(2::2) < 0) .and. all(integrals(2::2) < 0), 'strided outputs')
    call cell%integrate_adaptive(growth, integrals(:2), 0.0_dp, abs_tol=1e6_dp, n_evaluations=fewer, context=rate)
    call expect(fewer < n, 'less work for a loose absolute tolerance')

    call cell%integrate_adaptive(one_over_r, integral, 1e-13_dp, max_evaluations=3000, error=error, &
                                 n_evaluations=n, stat=stat)
    call expect(stat == int(SBC_ERR_TOLERANCE) .and. n <= 3000, 'the end of the budget')
    call expect(abs(integral - 2 * asinh(1.0_dp)) <= error .and. error < 0.1_dp, 'the best result')

    call line%set_box(zero(:1), one(:1))
    cell = line
    call cell%integrate_adaptive(nested, integral, 1e-11_dp, context=line)
    call expect_close(integral, 1.3179021514544038_dp, 'a nested integral', 1e-11_dp)
  end subroutine adaptive

  subroutine refusals()
    type(sbc_region) :: cell
    type(sbc_options) :: options
    real(dp) :: integral, rate, integrals(2), errors(3)
    integer :: stat
    character(200) :: errmsg
    call options%set_singularity(zero, 3.0_dp, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'beta')
    call options%set_singularity(zero, 1.0_dp, one(:2), stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'directions has the shape (2, 1), but needs (3, 1)')
    call options%set_singularity(zero(:0), 0.5_dp, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'point is empty')
    call options%set_radial(SBC_RADIAL_JACOBI, -1.0_dp, stat, errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'alpha')

    integral = -1
    integrals = -1
    rate = -1
    call cell%integrate_adaptive(one_over_r, integral, 1e-6_dp, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'region')
    call cell%set_box(zero, one)
    call cell%integrate_adaptive(growth, integrals, 1e-6_dp, errors=errors, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_ARGUMENT, 'errors has the shape (3), but needs (2)')
    call cell%integrate_adaptive(growth, integrals, 1e-6_dp, context=rate, stat=stat, errmsg=errmsg)
    call expect_failure(stat, errmsg, SBC_ERR_CALLBACK, '42')
    call expect(integral < 0 .and. all(integrals < 0), 'outputs that a failure leaves alone')
  end subroutine refusals
end program test_singular
