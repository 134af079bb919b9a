"""Standard elements against plain C, and a mesh of them against one of polyhedra."""

from collections.abc import Iterator

from context import CELL_TOLERANCE, Context
from table import Row, speed_row

# The name of each shape, the boxes along an edge of its grid, and the cells that this makes.
SHAPES = {
    "triangle": ("a triangle", 32, 2 * 32**2),
    "quadrilateral": ("a quadrilateral", 45, 45**2),
    "tetrahedron": ("a tetrahedron", 7, 6 * 7**3),
    "hexahedron": ("a hexahedron", 13, 13**3),
    "warped": ("a warped hexahedron", 13, 13**3),
}
SOLIDS = ("tetrahedron", "hexahedron")
JOBS = [
    ("Moments of", "moments", ("triangle", "quadrilateral"), (2,)),
    ("Moments of", "moments", SOLIDS, (0, 2, 4)),
    ("Moments of", "moments", ("warped",), (2,)),
    ("Cut and moments of", "cuts", SOLIDS, (0, 2)),
    ("Clip and moments of", "clips", SOLIDS, (1,)),
    ("Level-set cut and rules of", "level_sets", SOLIDS, (2,)),
    ("Boundary rule of", "boundaries", SOLIDS, (2,)),
]


def _row(context: Context, title: str, jobs: tuple[str, str], against: str, shape: str, degree: int) -> Row:
    _, side, cells = SHAPES[shape]
    ours, theirs = (context.start(job, shape=shape, side=side, degree=degree) for job in jobs)
    ours.check(theirs.values, CELL_TOLERANCE)
    context.race(ours, theirs)
    return speed_row(f"{title}, degree {degree}", ours, against, theirs, cells)


def rows(context: Context) -> Iterator[Row]:
    for title, job, shapes, degrees in JOBS:
        jobs = f"element_{job}", f"plain_element_{job}"
        for shape in shapes:
            for degree in degrees:
                yield _row(context, f"{title} {SHAPES[shape][0]}", jobs, "plain C", shape, degree)
    jobs = "mesh_of_elements", "mesh_of_polyhedra"
    yield _row(context, "Mesh of warped hexahedra and its moments", jobs, "the same as polyhedra", "warped", 2)
