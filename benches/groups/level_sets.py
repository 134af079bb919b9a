"""The unit sphere on a mesh of tetrahedra, against ngsxfem's isoparametric method."""

from collections.abc import Iterator

import numpy as np

from context import Context, Skipped
from table import Row, cost_row, speed_row
from timing import BenchError, Interpreted

SIDE, ORDER = 10, 4
# The first is about the error that ngsxfem has, and the second is the default.
TOLERANCES = (1e-6, 1e-10)
EXACT = np.array([4 * np.pi / 3, 4 * np.pi])


def _ngsxfem() -> Interpreted:
    """Its mesh is deformed to follow the level set, and it then integrates over both sides and the surface."""
    try:
        import ngsolve
        import xfem
        from ngsolve.meshes import MakeStructured3DMesh
        from xfem.lsetcurv import LevelSetMeshAdaptation
    except ImportError as error:
        raise Skipped(f"ngsxfem is not available ({error})") from error

    mesh = MakeStructured3DMesh(False, SIDE, mapping=lambda *x: tuple(2.2 * own - 1.1 for own in x))
    distance = ngsolve.sqrt(ngsolve.x**2 + ngsolve.y**2 + ngsolve.z**2) - 1
    adaptation = LevelSetMeshAdaptation(mesh, order=ORDER, threshold=10, discontinuous_qn=True)

    def run() -> list[float]:
        deformation, one = adaptation.CalcDeformation(distance), ngsolve.CoefficientFunction(1)
        parts = [
            xfem.dCut(adaptation.lset_p1, part, order=2 * ORDER, deformation=deformation)
            for part in (xfem.NEG, xfem.IF, xfem.POS)
        ]
        return [ngsolve.Integrate(one * part, mesh) for part in parts]

    return Interpreted("ngsxfem", run, np.array(run()[:2]))


def rows(context: Context) -> Iterator[Row]:
    arguments = {"side": SIDE, "degree": ORDER, "tolerance": TOLERANCES[1]}
    cuts, rules = (context.start(job, **arguments) for job in ("missed_cuts", "missed_rules"))
    context.race(cuts, rules)
    job = "Cut rules of the tetrahedra that a sphere misses"
    yield cost_row(job, cuts.seconds, "their ordinary rules", rules.seconds)

    peer = _ngsxfem()
    if peer.error(EXACT) > 1e-3:
        raise BenchError(f"ngsxfem is off by {peer.error(EXACT):.0e}")
    ours = {own: context.start("sphere_on_tetrahedra", side=SIDE, degree=ORDER, tolerance=own) for own in TOLERANCES}
    context.race(*ours.values(), peer)
    for tolerance, own in ours.items():
        own.check(EXACT, tolerance)
        job = f"A sphere on {6 * SIDE**3:,} tetrahedra, degree {ORDER}, {tolerance:.0e}"
        yield speed_row(job, own, "ngsxfem", peer, note=f"errors {own.error(EXACT):.0e} / {peer.error(EXACT):.0e}")
