! Adaptive integration over a region.
submodule(sbc_regions) sbc_regions_adaptive
  implicit none

  integer(c_int64_t), parameter :: default_budget = 10000000

contains

  ! The arguments are declared again, since in a `module procedure` gfortran loses the interface of f.
  recursive module subroutine adaptive_function(self, f, integral, rel_tol, abs_tol, max_evaluations, error, &
      n_evaluations, options, context, stat, errmsg)
    class(sbc_region), intent(in) :: self
    procedure(sbc_function) :: f
    real(c_double), intent(inout) :: integral
    real(c_double), intent(in) :: rel_tol
    real(c_double), intent(in), optional :: abs_tol
    integer, intent(in), optional :: max_evaluations
    real(c_double), intent(inout), optional :: error
    integer, intent(inout), optional :: n_evaluations
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(integrand), target :: bound
    real(c_double) :: integrals(1), errors(1)
    bound%at_point => f
    if (present(context)) bound%context => context
    call refine(self, bound, integrals, rel_tol, abs_tol, max_evaluations, errors, n_evaluations, options, problem)
    if (has_result(problem)) then
      integral = integrals(1)
      if (present(error)) error = errors(1)
    end if
    call problem%report('sbc_region%integrate_adaptive', stat, errmsg)
  end subroutine adaptive_function

  recursive module subroutine adaptive_block(self, f, integrals, rel_tol, abs_tol, max_evaluations, errors, &
      n_evaluations, options, context, stat, errmsg)
    class(sbc_region), intent(in) :: self
    procedure(sbc_block_function) :: f
    real(c_double), intent(inout) :: integrals(:)
    real(c_double), intent(in) :: rel_tol
    real(c_double), intent(in), optional :: abs_tol
    integer, intent(in), optional :: max_evaluations
    real(c_double), intent(inout), optional :: errors(:)
    integer, intent(inout), optional :: n_evaluations
    type(sbc_options), intent(in), optional :: options
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: problem
    type(integrand), target :: bound
    bound%at_block => f
    if (present(context)) bound%context => context
    if (present(errors)) call problem%need_shape('errors', shape(errors), shape(integrals))
    call refine(self, bound, integrals, rel_tol, abs_tol, max_evaluations, errors, n_evaluations, options, problem)
    call problem%report('sbc_region%integrate_adaptive', stat, errmsg)
  end subroutine adaptive_block

  ! A missed tolerance still gives the best result.
  pure logical function has_result(problem)
    type(outcome), intent(in) :: problem
    has_result = problem%ok() .or. problem%status == SBC_ERR_TOLERANCE
  end function has_result

  recursive subroutine refine(self, bound, integrals, rel_tol, abs_tol, max_evaluations, errors, n_evaluations, &
                              options, problem)
    class(sbc_region), intent(in) :: self
    type(integrand), intent(in), target :: bound
    real(c_double), intent(inout) :: integrals(:)
    real(c_double), intent(in) :: rel_tol
    real(c_double), intent(in), optional :: abs_tol
    integer, intent(in), optional :: max_evaluations
    real(c_double), intent(inout), optional :: errors(:)
    integer, intent(inout), optional :: n_evaluations
    type(sbc_options), intent(in), optional :: options
    type(outcome), intent(inout) :: problem
    type(c_ptr) :: own
    real(c_double) :: absolute
    integer(c_int64_t) :: budget, used
    absolute = 0
    if (present(abs_tol)) absolute = abs_tol
    budget = default_budget
    if (present(max_evaluations)) budget = int(max_evaluations, c_int64_t)
    own = region_handle(self, problem)
    if (.not. problem%ok()) return
    if (present(errors)) then
      call problem%take(sbc_integrate_adaptive(own, options_handle(options), c_funloc(call_integrand), c_loc(bound), &
                        extent(shape(integrals)), rel_tol, absolute, budget, integrals, errors, used))
    else
      call problem%take(sbc_integrate_adaptive(own, options_handle(options), c_funloc(call_integrand), c_loc(bound), &
                        extent(shape(integrals)), rel_tol, absolute, budget, integrals, n_evaluations=used))
    end if
    if (.not. has_result(problem)) return
    if (present(n_evaluations)) n_evaluations = int(used)
  end subroutine refine
end submodule sbc_regions_adaptive
