  ! Regions built patch by patch: the interfaces of sbc_regions_patches.
  interface
    module subroutine begin(self, dim, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer, intent(in) :: dim
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine begin

    module subroutine add_facet(self, x, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      real(c_double), intent(in) :: x(:, :)
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine add_facet

    module subroutine nurbs_curve(self, degree, points, knots, weights, domain, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer, intent(in) :: degree
      real(c_double), intent(in) :: points(:, :)
      real(c_double), intent(in), optional :: knots(:), weights(:)
      type(sbc_region), intent(in), optional :: domain
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine nurbs_curve

    module subroutine nurbs_surface(self, degrees, points, knots, weights, domain, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer, intent(in) :: degrees(:)
      real(c_double), intent(in) :: points(:, :, :)
      real(c_double), intent(in), optional :: knots(:), weights(:, :)
      type(sbc_region), intent(in), optional :: domain
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine nurbs_surface

    ! Any dimension, with the first parameter running fastest through points(dim, product(sizes)).
    module subroutine nurbs_patch(self, degrees, sizes, points, knots, weights, domain, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer, intent(in) :: degrees(:), sizes(:)
      real(c_double), intent(in) :: points(:, :)
      real(c_double), intent(in), optional :: knots(:), weights(:)
      type(sbc_region), intent(in), optional :: domain
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine nurbs_patch

    module subroutine add_bezier_triangle(self, degree, points, weights, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      integer, intent(in) :: degree
      real(c_double), intent(in) :: points(:, :)
      real(c_double), intent(in), optional :: weights(:)
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine add_bezier_triangle

    ! The context is copied.
    module subroutine add_mapped(self, map, context, domain, reversed, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      procedure(sbc_map) :: map
      class(*), intent(in), optional :: context
      type(sbc_region), intent(in), optional :: domain
      logical, intent(in), optional :: reversed
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine add_mapped

    module subroutine finish(self, as_given, stat, errmsg)
      class(sbc_region), intent(inout) :: self
      logical, intent(in), optional :: as_given
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
    end subroutine finish
  end interface
