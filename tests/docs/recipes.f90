! Runs the Fortran snippets of docs/recipes.md.
program recipes_page
  use checks, only: expect_close
  use sbc
  implicit none
  include 'recipes_1.f90'
  call with_counts(xyz, faces, cells)

contains

  ! The same mesh in larger arrays, padded with rubbish.
  subroutine with_counts(given_xyz, given_faces, given_cells)
    real(sbc_real), intent(in) :: given_xyz(:, :)
    integer, intent(in) :: given_faces(:, :), given_cells(:, :)
    integer, parameter :: n_nodes = 6, n_faces = 8, n_cells = 2
    real(sbc_real) :: xyz(3, 10)
    integer :: faces(6, 10), cells(6, 10), nodes_per_face(10), faces_per_cell(10)
    faces = 99
    cells = 99
    xyz(:, :n_nodes) = given_xyz
    faces(:4, :n_faces) = merge(given_faces, 99, given_faces > 0)
    cells(:5, :n_cells) = merge(given_cells, 99, given_cells > 0)
    nodes_per_face = count(faces /= 99, 1)
    faces_per_cell = count(cells /= 99, 1)
    call mesh%free()
    include 'recipes_2.f90'
    call expect_volumes()

    faces(4, 2:n_faces) = faces(3, 2:n_faces)
    call mesh%set_polyhedra(given_xyz, faces(:4, :n_faces), given_cells)
    call expect_volumes()
  end subroutine with_counts

  subroutine expect_volumes()
    call mesh%geometry(measures=volumes)
    call expect_close(volumes(1), 4.0_sbc_real, 'the pyramid')
    call expect_close(volumes(2), 2.0_sbc_real, 'the tetrahedron')
  end subroutine expect_volumes
end program recipes_page
