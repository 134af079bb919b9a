// Eigen's types go in and come out.
#include <Eigen/Core>

#include "checks.hpp"

int main() {
    const Eigen::Matrix2Xd columns = Eigen::Map<const Eigen::Matrix2Xd>(U, 2, 8);
    const Eigen::MatrixXd rows = columns.transpose();
    sbc::Region cell;
    EXPECT_CLOSE(cell.set_polygon(Eigen::Matrix<double, 8, 2, Eigen::RowMajor>(rows)).measure(), 7.0);
    EXPECT_CLOSE(cell.set_polygon(columns.leftCols(3)).measure(), 4.5);
    EXPECT_CLOSE(cell.set_polygon(std::vector<Eigen::Vector2d>{{0, 0}, {2, 0}, {0, 3}}).measure(), 3.0);
    EXPECT_CLOSE(cell.set_polyhedron(CUBE, Eigen::Map<const Eigen::MatrixXi>(CUBE_FACES[0], 4, 6)).measure(), 1.0);
    EXPECT_FAILS(argument, "a point is a column", cell.set_polygon(rows));
    EXPECT_FAILS(argument, "not contiguous", cell.set_box(rows.row(0), rows.row(2)));

    const sbc::Rule rule(cell.set_polygon(columns));
    const Eigen::Map<const Eigen::MatrixXd> x(rule.points().data(), rule.dim(), rule.size());
    const Eigen::Map<const Eigen::VectorXd> w(rule.weights().data(), rule.size());
    EXPECT_CLOSE((x * w)(1), 9.5);
    Eigen::VectorXd moments(6);
    cell.moments_into(moments, 2, Eigen::Vector2d(0, 0));
    const Eigen::Matrix2d second = sbc::integrate(cell, [](sbc::PointView p) -> Eigen::Matrix2d {
        const Eigen::Map<const Eigen::Vector2d> v(p.data());
        return v * v.transpose();
    });
    EXPECT_CLOSE(second(0, 1) + moments(4), 28.5);
}
