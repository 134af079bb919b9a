"""The README's picture: rules on a nonconvex cell, a cut cell and a curved solid."""

import numpy as np

import bodies
from drawing import BLUE, GREEN, ORANGE, PURPLE, camera, caption, draw, three_panels
from page import put_picture
from rules import doubles
from sbc import Options, Region


def pear() -> Region:
    profile = [(0, -1), (1.15, -1), (1.1, 0.15), (0.6, 0.65), (0.48, 1.5), (0, 1.5)]
    return bodies.revolved(profile, np.ones(6), [0, 0, 0, 1, 2, 3, 4, 4, 4])


def run() -> None:
    figure, row = three_panels(3.1, bottom=0.17, top=0.99)
    nonconvex = draw(
        row[0], Region.polyhedron(*bodies.u_prism()), Options(degree=4, scheme="positive"), camera(24, 18), BLUE, 3000
    )

    normal = doubles([0.3, -0.55, 1])
    below, above = bodies.cube().split(np.zeros(3), normal)
    cut = [
        draw(row[1], side, Options(degree=4, scheme="compressed"), camera(28, 16), colour, 1300, shift * normal)
        for side, colour, shift in ((below, ORANGE, -0.4), (above, PURPLE, 0.4))
    ]
    tilted = doubles([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1.0]]) @ camera(30, 18)
    curved = draw(row[2], pear(), Options(degree=7, scheme="compressed"), tilted, GREEN, 3000, grid=True)

    captions = {
        "A nonconvex cell": f"positive scheme, degree 4: {nonconvex} points",
        "A cut cell": f"compressed scheme, degree 4: {cut[0]} + {cut[1]} points",
        "A curved solid": f"compressed scheme, degree 7: {curved} points",
    }
    caption(row, captions)
    put_picture("rules", figure)
