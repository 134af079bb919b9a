"""The integral of x y over a U-shaped cell, which no fan of triangles from one point can tile."""

import sbc

cell = sbc.Region.polygon([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)])
rule = cell.rule(degree=2, scheme="positive")
x, y = rule.points.T
print(f"{rule.weights @ (x * y):.12f}")
