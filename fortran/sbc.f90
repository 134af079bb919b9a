! libsbc for Fortran: `use sbc` is all that a program needs. docs/fortran.md describes it.
module sbc
  use, intrinsic :: iso_c_binding, only: sbc_real => c_double
  use sbc_c, only: SBC_OK, SBC_ERR_ARGUMENT, SBC_ERR_GEOMETRY, SBC_ERR_UNSUPPORTED, SBC_ERR_LIMIT, SBC_ERR_MEMORY, &
                   SBC_ERR_CALLBACK, SBC_ERR_TOLERANCE, SBC_ERR_IO, SBC_ERR_INTERNAL, &
                   SBC_TRIANGLE, SBC_QUADRILATERAL, SBC_TETRAHEDRON, SBC_HEXAHEDRON, SBC_WEDGE, SBC_PYRAMID, &
                   SBC_SCHEME_DEFAULT, SBC_SCHEME_POSITIVE, SBC_SCHEME_COMPRESSED, SBC_SCHEME_FEWEST, &
                   SBC_SPACE_TOTAL, SBC_SPACE_TENSOR, &
                   SBC_RADIAL_JACOBI, SBC_RADIAL_LEGENDRE
  use sbc_callbacks, only: sbc_block_function, sbc_function
  use sbc_level_sets, only: sbc_level_procedure, sbc_level_set
  use sbc_maps, only: sbc_map
  use sbc_meshes, only: sbc_mesh
  use sbc_reference
  use sbc_regions, only: sbc_region
  use sbc_rule_options, only: sbc_options
  use sbc_rules, only: sbc_rule
  implicit none
end module sbc
