// The integral of x y over a U-shaped cell, which no fan of triangles from one point can tile.
#include <cstdio>

#include "sbc.hpp"

int main() {
    sbc::Region cell;
    cell.set_polygon({{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}});
    const sbc::Rule rule(cell, sbc::Options().set_degree(2).set_scheme(sbc::Scheme::positive));
    double sum = 0;
    for (auto [x, w] : rule) sum += w * x[0] * x[1];
    std::printf("%.12f\n", sum);
}
