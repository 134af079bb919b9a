"""The 4 x 4 x 3 rule on four polyhedra, which are read from the test data."""

import json
import os
from pathlib import Path

import monomials
from convergence import beside
from page import put_table, scientific
from rules import doubles
from sbc import Region

# The file, and the published points, negative weights, cancellation and error.
CASES = {
    "Szilassi": ("szilassi", "1344, 672, 1.546", 2.83e-15),
    "Trapezohedron": ("truncated_hexagonal_trapezohedron", "2112, 0, 1.000", 1.37e-13),
    "Echidnahedron": ("echidnahedron", "8640, 0, 1.000", 2.18e-14),
    "Compound": ("dodecahedron_small_triambic_icosahedron_compound", "8640, 0, 1.000", 2.28e-13),
}


def run() -> None:
    if not (folder := os.environ.get("SBC_TEST_DATA")):
        print("polyhedra\nskipped: SBC_TEST_DATA is unset, so the page keeps this table\n")
        return
    rows = []
    for name, (file, published, published_error) in CASES.items():
        data = json.loads(Path(folder, f"polyhedra/{file}.json").read_text())
        vertices, faces = doubles(data["vertices"]), data["faces"]
        # The paper's solids lie about the origin, and not every file's does.
        vertices -= (vertices.min(axis=0) + vertices.max(axis=0)) / 2
        region = Region.polyhedron(vertices / abs(vertices).max(), faces)
        rule = region.rule(orders=[4, 4, 3], center=[0, 0, 0])
        exact = region.moments(monomials.DEGREE)
        error = abs(monomials.moments(rule.points, rule.weights) - exact).max() / exact[0]
        weights = f"{len(rule.weights)}, {sum(rule.weights < 0)}, {rule.cancellation:.3f}"
        rows.append([name, *beside(weights, published), scientific(error), scientific(published_error)])
    put_table("polyhedra", ["Solid", "Points, negative weights, cancellation", "Paper", "Error", "Paper"], rows)
