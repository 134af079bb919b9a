! The geometry and moments of a region.
submodule(sbc_regions) sbc_regions_moments
  use sbc_lists, only: int32_of
  use sbc_reference, only: sbc_n_monomials
  implicit none

contains

  module procedure geometry
    type(outcome) :: problem
    type(c_ptr) :: own
    own = region_handle(self, problem)
    if (present(centroid)) call problem%need_shape('centroid', shape(centroid), [self%dim()])
    if (problem%status == SBC_OK) call problem%take(sbc_region_geometry(own, measure, centroid, diameter))
    call problem%report('sbc_region%geometry', stat, errmsg)
  end procedure geometry

  module procedure moments
    type(outcome) :: problem
    type(c_ptr) :: own
    real(c_double) :: length
    length = 1
    if (present(scale)) length = scale
    own = region_handle(self, problem)
    call problem%need_shape('values', shape(values), [sbc_n_monomials(self%dim(), degree)])
    if (present(center)) call problem%need_shape('center', shape(center), [self%dim()])
    if (problem%status == SBC_OK) call problem%take(sbc_region_moments(own, int32_of(degree), center, length, values))
    call problem%report('sbc_region%moments', stat, errmsg)
  end procedure moments
end submodule sbc_regions_moments
