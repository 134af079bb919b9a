// The integral of x y over a U-shaped cell, which no fan of triangles from one point can tile.
#include <cstdio>

#include "sbc.hpp"

int main() {
    sbc::Region cell;
    cell.set_polygon({{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}});
    double sum = 0;
    for (auto [x, w] : sbc::Rule(cell)) sum += w * x[0] * x[1];
    std::printf("%.12f\n", sum);
}
