"""The solids of c/solid_jobs.c in OpenCASCADE. Importing this fails where that is not installed."""

from itertools import product
from math import sqrt

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.BRepGProp import BRepGProp
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.collections import Array1_double, Array1_int, Array2_double, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.GProp import GProp_GProps

from timing import Interpreted

CIRCLE = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]


def torus() -> object:
    poles, weights = Array2_gp_Pnt(1, 9, 1, 9), Array2_double(1, 9, 1, 9)
    for (u, (x, y)), (v, (r, z)) in product(enumerate(CIRCLE), repeat=2):
        poles.SetValue(u + 1, v + 1, gp_Pnt((3 + r) * x, (3 + r) * y, z))
        weights.SetValue(u + 1, v + 1, sqrt(0.5) ** (u % 2 + v % 2))
    knots, repeats = Array1_double(1, 5), Array1_int(1, 5)
    for knot, count in enumerate([3, 2, 2, 2, 3]):
        knots.SetValue(knot + 1, knot)
        repeats.SetValue(knot + 1, count)
    surface = Geom_BSplineSurface(poles, weights, knots, knots, repeats, repeats, 2, 2)
    return BRepBuilderAPI_MakeFace(surface, 1e-7).Face()


def drilled_box() -> object:
    box = BRepPrimAPI_MakeBox(gp_Pnt(-0.5, -0.5, -0.5), 1, 1, 1).Shape()
    drill = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(0, 0, -1), gp_Dir(0, 0, 1)), 0.25, 2).Shape()
    return BRepAlgoAPI_Cut(box, drill).Shape()


def contestant(solid: str, eps: float | None) -> Interpreted:
    """Without Eps, BRepGProp uses Gauss rules of fixed order."""
    shape = {"torus": torus, "drilled_box": drilled_box}[solid]()
    settings = () if eps is None else (eps,)

    def run() -> GProp_GProps:
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(shape, properties, *settings)
        return properties

    properties = run()
    inertia = properties.MatrixOfInertia()
    return Interpreted("BRepGProp", run, np.array([properties.Mass(), *(inertia.Value(k, k) for k in (1, 2, 3))]))
