  ! The records in which a solver keeps the type `thing`.
  implicit none
  private
  public :: try_idioms

  type :: element
    integer :: id = 0
    type(thing) :: v
  end type element

  type :: row
    type(thing), allocatable :: vs(:)
  end type row

  type :: block_of_elements
    type(element), allocatable :: es(:)
  end type block_of_elements

  ! The idioms that the manual promises even for meshes.
  integer, parameter :: never_stale(*) = [7, 8, 11, 14, 16, 17, 18, 23, 26]
