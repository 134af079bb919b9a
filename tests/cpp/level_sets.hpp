// Smooth cuts and cracks.
#include "checks.hpp"

inline double disc(sbc::PointView x, sbc::Span<double> gradient) {
    gradient[0] = 2 * x[0], gradient[1] = 2 * x[1];
    return x[0] * x[0] + x[1] * x[1] - 0.25;
}

inline void cuts_by_each_kind() {
    std::vector<sbc::LevelSet> kinds(3, sbc::LevelSet(2, disc));
    kinds[1].set_polynomial(2, 2, {3, 4, 0, 1, 0, 1}, {1, 0}, 0.5);
    kinds[2].set_nodal(sbc::Shape::triangle, {0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5},
                       {-0.25, 0.75, 0.75, 0, 0.25, 0});
    sbc::Rule volume, surface;
    for (const sbc::LevelSet &phi : std::vector(kinds)) {
        sbc::build_cut(&volume, &surface, unit_square(), phi);
        EXPECT_NEAR(total(volume.part(0)), PI / 16, 1e-10);
        EXPECT_NEAR(total(surface), PI / 4, 1e-10);
        sbc::build_cut_boundary(&surface, unit_square(), phi);
        EXPECT_NEAR(total(surface.part(4)), 0.5, 1e-10);
        const sbc::Mesh mesh = squares(6, 2);
        sbc::build_cut_cells(nullptr, &surface, mesh, mesh.cells(), phi);
        EXPECT_NEAR(total(surface), PI / 4, 1e-10);
    }
    EXPECT_FAILS(argument, "expected 6", kinds[0].set_polynomial(2, 2, {1, 2, 3}));
    EXPECT_FAILS(argument, "psi: it is unset", sbc::build_cut(&volume, nullptr, unit_square(), kinds[1], kinds[0]));

    sbc::LevelSet failed(2, disc);
    EXPECT_FAILS(argument, "scale", failed.set_polynomial(2, 0, {1}, {}, -1));
    EXPECT_FAILS(argument, "unset", sbc::build_cut_cells(&volume, nullptr, squares(1, 1), {0, 1}, failed));
}

inline void cuts_by_two() {
    const sbc::LevelSet phi = sbc::LevelSet().set_polynomial(2, 1, {-0.25, 1, 0});
    const sbc::LevelSet psi = sbc::LevelSet().set_polynomial(2, 1, {-0.4, 0, 1});
    sbc::Rule rule;
    sbc::build_cut(&rule, nullptr, unit_square(), phi, psi);
    EXPECT_CLOSE(total(rule.part(1)), 0.3);
    sbc::build_cut_cells(&rule, nullptr, squares(1, 1), {0, 1}, phi, psi);
    EXPECT_CLOSE(total(rule.part(2)), 0.15);
    sbc::build_cut_boundary(&rule, unit_square(), phi, psi);
    EXPECT_CLOSE(total(rule.part(2)), 0.6);
}

inline void level_set_exceptions_come_through() {
    const sbc::LevelSet phi(2, [](auto x, auto gradient, int cell) {
        return cell < 0 || cell >= 200 ? throw Mine{std::abs(cell)} : disc(x, gradient);
    });
    sbc::Rule rule;
    EXPECT_THROWS_MINE(sbc::build_cut(&rule, nullptr, unit_square(), phi));
    EXPECT(mine_from([&] { sbc::build_cut_cells(&rule, nullptr, squares(20, 4), {0, 400}, phi); }) == 200);
}

inline void cracks() {
    sbc::LevelSet phi, psi;
    sbc::Rule volume, surface, front;
    sbc::build_crack(&volume, &surface, &front, unit_square(), phi.set_polynomial(2, 1, {-0.5, 0, 1}),
                     psi.set_polynomial(2, 1, {-0.5, 1, 0}), sbc::Options().set_tolerance(1e-8));
    double sum = 0;
    for (auto [x, w] : volume) sum += w / std::hypot(x[0] - 0.5, x[1] - 0.5);
    EXPECT_NEAR(sum, 4 * std::asinh(1), 4e-8);
    EXPECT_NEAR(total(surface), 0.5, 1e-8);
    EXPECT_CLOSE(total(front) * front.points()[0][0] * front.normals()[0][0], 0.5);
}

inline void test_level_sets() {
    cuts_by_each_kind();
    cuts_by_two();
    level_set_exceptions_come_through();
    cracks();
}
