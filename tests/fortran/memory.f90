! A warm element loop allocates nothing, OpenMP's copies do not leak, and a failed allocation sets stat.
! It is linked with allocations.c.
module memory_integrands
  use checks
  implicit none
contains
  real(dp) function one(x, context)
    real(dp), intent(in) :: x(:)
    class(*), intent(inout) :: context
    one = merge(1, 0, size(x) > 0 .and. same_type_as(context, context))
  end function one
end module memory_integrands

program memory
  use, intrinsic :: iso_c_binding, only: c_int64_t
  use checks
  use memory_integrands
  use sbc
  implicit none
  interface
    integer(c_int64_t) function allocations() bind(c)
      import
    end function allocations
    integer(c_int64_t) function live_blocks() bind(c)
      import
    end function live_blocks
    subroutine refuse_blocks_over(size) bind(c)
      import
      integer(c_int64_t), value :: size
    end subroutine refuse_blocks_over
  end interface
  call warm_loop()
  call private_copies()
  call scarce_memory()

contains

  subroutine warm_loop()
    type(sbc_region) :: cell, below, above
    type(sbc_rule) :: rule, kept(3)
    type(sbc_options) :: options
    type(sbc_mesh) :: mesh
    real(dp) :: values(10), total, integral
    real(dp), pointer :: w(:), x(:, :)
    integer(c_int64_t) :: before, wide_faces(4, 5)
    integer :: step, packed(16), k
    packed = pack(pyramid_faces, pyramid_faces > 0)
    wide_faces = pyramid_faces
    call mesh%set_polyhedra(pyramid, pyramid_faces, reshape([1, 2, 3, 4, 5], [5, 1]))
    do step = 1, 4
      before = allocations()
      total = 0
      do k = 1, 7
        select case (k)
        case (1); call cell%set_polyhedron(pyramid, pyramid_faces)
        case (2); call cell%set_polyhedron(pyramid, packed, pyramid_counts)
        case (3); call cell%set_polyhedron(pyramid, wide_faces)
        case (4); call cell%set_element(SBC_PYRAMID, pyramid)
        case (5); call cell%set_cell(mesh, 1)
        case (6); call cell%set_box([0.0_dp, 0.0_dp, 0.0_dp], [2.0_dp, 2.0_dp, 1.0_dp])
        case (7); call cell%set_polygon(u_shape)
        end select
        call options%set_degree(3)
        call rule%build(cell, options)
        kept(mod(k, 3) + 1) = rule
        w => rule%weights()
        x => rule%points()
        total = total + sum(w) + cell%measure()
        call rule%build_boundary(cell)
        call cell%integrate(one, integral)
        call cell%integrate_adaptive(one, integral, 1e-6_dp)
        if (k == 7) cycle
        call cell%moments(2, values)
        call cell%split([1.0_dp, 1.0_dp, 0.5_dp], [1.0_dp, 0.5_dp, 0.0_dp], below, above)
        call options%set_singularity([1.0_dp, 1.0_dp, 0.5_dp], 1.0_dp, [0.0_dp, 0.0_dp, 1.0_dp])
        call options%set_singularity()
        call rule%build(below, options)
        call rule%build_cells(mesh)
      end do
      if (step == 4) call expect(allocations() == before, 'a warm loop allocates nothing')
      call expect_close(total, 62.0_dp, 'the measures')
    end do
  end subroutine warm_loop

  subroutine private_copies()
    type(sbc_region) :: cell
    type(sbc_rule) :: rule
    type(sbc_options) :: options
    integer(c_int64_t) :: before
    integer :: step, k
    call options%set_degree(4)
    before = 0
    do step = 1, 500
      if (step == 100) before = live_blocks()
      !$omp parallel do private(cell, rule) firstprivate(options) schedule(static)
      do k = 1, 8
        call cell%set_polygon(u_shape)
        call rule%build(cell, options)
      end do
    end do
    call expect(live_blocks() <= before, 'private copies leave nothing behind')
  end subroutine private_copies

  ! Each object's own array is larger than the limit.
  subroutine scarce_memory()
    type(sbc_region) :: cell, other_cell
    type(sbc_rule) :: rule, other_rule
    type(sbc_options) :: options
    character(200) :: errmsg(4)
    integer :: stat(4), k, many_faces(4, 2000)
    many_faces = 1
    call cell%set_polygon(u_shape)
    call rule%build(cell)
    call refuse_blocks_over(200_c_int64_t)
    call other_rule%build(cell, stat=stat(1), errmsg=errmsg(1))
    call other_cell%set_polygon(u_shape, stat=stat(2), errmsg=errmsg(2))
    call options%set_degree(3, stat(3), errmsg(3))
    call other_cell%set_polyhedron(pyramid, many_faces, stat=stat(4), errmsg=errmsg(4))
    call refuse_blocks_over(-1_c_int64_t)
    do k = 1, size(stat)
      call expect_failure(stat(k), errmsg(k), SBC_ERR_MEMORY, 'out of memory')
    end do
    call expect(other_rule%size() + other_cell%dim() == 0, 'a failure leaves the object unset')
    call other_rule%build(cell)
    call expect_close(sum(other_rule%weights()), 7.0_dp, 'the next call works')
  end subroutine scarce_memory
end program memory
