program stops
  use sbc
  implicit none
  type(sbc_region) :: bow_tie
  call bow_tie%set_polygon(reshape([real(sbc_real) :: 0, 0, 2, 0, 0, 1, 1, 1], [2, 4]))
end program stops
