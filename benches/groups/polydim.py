"""Rules from a prepared mesh against PolyDiM, which is handed each cell's simplices."""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from context import CELL_TOLERANCE, Context, Skipped
from meshes import Mesh
from table import Row, speed_row
from timing import Interpreted


@cache
def _config(make: Callable[[], object]) -> object:
    """GeometryUtilities refers to its configuration, but does not keep it alive."""
    return make()


def _polydim(mesh: Mesh, degree: int) -> Interpreted:
    try:
        from pypolydim import gedim, polydim
    except ImportError as error:
        raise Skipped(f"PolyDiM is not available ({error})") from error

    if mesh.dim == 2:
        table = gedim.quadrature.Quadrature_Gauss2D_Triangle.fill_points_and_weights(degree)
        build = partial(polydim.vem.quadrature.VEM_Quadrature_2D().polygon_internal_quadrature, table)
    else:
        table = gedim.quadrature.Quadrature_Gauss3D_Tetrahedron_PositiveWeights.fill_points_and_weights(degree)
        method = polydim.vem.quadrature.VEM_Quadrature_3D().polyhedron_internal_quadrature
        build = partial(method, gedim.GeometryUtilities(_config(gedim.GeometryUtilitiesConfig)), table)
    # A corner in each column, stored by columns as Eigen does.
    cells = [[corners.T for corners in np.pad(fan, [(0, 0), (0, 0), (0, 3 - mesh.dim)])] for fan in mesh.fans]

    def run() -> None:
        for simplices in cells:
            build(simplices)

    values, points = [], 0
    for cell, rule in enumerate(map(build, cells)):
        values.append(rule.weights @ mesh.probe(cell, degree, rule.points[: mesh.dim].T))
        points += len(rule.weights)
    peer = Interpreted("PolyDiM", run, np.array(values), points)
    peer.check(mesh.exact(degree), CELL_TOLERANCE)
    return peer


def rows(context: Context) -> Iterator[Row]:
    for shape, mesh in ("Polygon", context.polygons), ("Polyhedron", context.polyhedra):
        for degree in 2, 4, 6, 10:
            peer, ours = _polydim(mesh, degree), context.checked(mesh, "mesh_rules", degree)
            context.race(ours, peer)
            job, note = f"{shape} rules, degree {degree}", "includes its Python binding"
            yield speed_row(job, ours, "PolyDiM", peer, len(mesh), note)
