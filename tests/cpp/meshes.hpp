// Meshes, and integrals of callables.
#include "checks.hpp"

inline void mesh_tells_its_cells() {
    sbc::Mesh mesh = squares(4, 2);
    const auto [measures, centroids, diameters] = mesh.geometry();
    EXPECT(mesh.dim() == 2 && measures.size() == 16 && mesh.geometry({3, 2}).centroids.size() == 4);
    EXPECT_CLOSE(mesh.moments(2, centroids, diameters)[15 * 6 + 3], 1 / 24.0 / 16);
    EXPECT_CLOSE(mesh.moments({15, 1}, 1)[1], 7 / 8.0 / 16);
    EXPECT_CLOSE(sbc::Region().set_cell(mesh, 15).geometry().centroid[0], 7 / 8.0);
    EXPECT_CLOSE(total(sbc::Rule().build_cells(mesh)) + total(sbc::Rule().build_cells(mesh, {4, 4})), 1.25);
    EXPECT_FAILS(argument, "sbc_mesh_geometry", mesh.geometry({15, 2}));
    EXPECT_FAILS(argument, "sbc_mesh_sign_count", mesh.signs({-1, 2}));

    mesh.set_polyhedra(CUBE, CUBE_FACES, {{0, 1, 2, 3, 4, 5}});
    EXPECT(mesh.signs() == std::vector<int>(6, 1) && sbc::Rule().build_faces(mesh).parts() == 6);
    EXPECT_CLOSE(sbc::Rule().build_faces(mesh, {1, 1}).normals()[0][0], 1.0);
    mesh.set_elements(CUBE, {sbc::Shape::pyramid, sbc::Shape::tetrahedron}, {{0, 1, 2, 3, 4}, {0, 3, 1, 4}});
    EXPECT(mesh.signs({1, 1}) == std::vector<int>(4, -1) && mesh.signs().size() == 9);

    const auto set = [&](sbc::Flags flags) {
        mesh.set_elements({0, 0, 1, 0, 1, 1, 0, 1}, sbc::Shape::quadrilateral, {{1, 2, 3, 4}, {1, 3, 2, 4}}, flags);
    };
    EXPECT_FAILS(geometry, "cell 2", set(sbc::Flags::one_based));
    EXPECT(mesh.dim() == 0 && mesh.cells().count == 0);
    set(sbc::Flags::one_based | sbc::Flags::skip_bad);
    EXPECT(mesh.cells().first == 1 && mesh.statuses() == (std::vector{sbc::Status::ok, sbc::Status::geometry}));
    EXPECT_FAILS(geometry, "cross", sbc::Region().set_cell(mesh, 2));
}

inline double xy(sbc::PointView x) { return x[0] * x[1]; }

inline void integrates_callables() {
    const sbc::Region square = unit_square();
    EXPECT_CLOSE(sbc::integrate(square, xy) + sbc::integrate(square, [](auto) { return 2; }), 2.25);
    const auto [one, x] = sbc::integrate(square, [](auto p) { return std::array{1.0, p[0]}; });
    EXPECT_CLOSE(one + x, 1.5);
    const auto wave = [](auto p) { return std::polar(1.0, PI * p[0]); };
    EXPECT_CLOSE(sbc::integrate(square, wave, sbc::Options().set_degree(25)).imag(), 2 / PI);
    const auto powers = [](sbc::PointView p, sbc::Span<double> values) { values[0] = p[0], values[1] = p[0] * p[0]; };
    EXPECT_CLOSE(sbc::integrate(square, 2, powers)[1], 1 / 3.0);

    const sbc::Mesh mesh = squares(4, 3);
    EXPECT_CLOSE(sbc::integrate(mesh, [](auto, int cell) { return cell; })[8], 0.5);
    EXPECT_CLOSE(sbc::integrate(mesh, {15, 1}, xy)[0], 49 / 1024.0);
    EXPECT_CLOSE(sbc::integrate(mesh, {14, 2}, 2, powers)[2], 7 / 128.0);

    const auto [value, error, evaluations] =
        sbc::integrate_adaptive(square, [](auto p) { return std::exp(p[0]); }, {1e-13});
    EXPECT(std::fabs(value - std::expm1(1)) < 1e-13 && error < 1e-12 && evaluations > 0);
    EXPECT_CLOSE(sbc::integrate_adaptive(square, 2, powers).value[1], 1 / 3.0);
    try {
        sbc::integrate_adaptive(square, [](auto p) { return p[0] + p[1] < 0.7; }, {1e-13, 0, 5000});
        EXPECT(false);
    } catch (const sbc::ToleranceError &failure) {
        EXPECT_NEAR(failure.best().value[0], 0.245, failure.best().error[0]);
    }
}

inline void exceptions_come_through() {
    const sbc::Region square = unit_square();
    const auto fail = [](auto) -> double { throw Mine{0}; };
    EXPECT_THROWS_MINE(sbc::integrate(square, fail));
    EXPECT_THROWS_MINE(sbc::integrate_adaptive(square, [&](auto) { return sbc::integrate(square, fail); }));
    const auto from_500 = [](auto, int cell) { return cell < 500 ? 1.0 : throw Mine{cell}; };
    EXPECT(mine_from([&] { sbc::integrate(squares(40, 4), from_500); }) == 500);
    EXPECT_FAILS(callback, "sbc_integrate", sbc::integrate(square, [](auto) { return NAN; }));
}

inline void mesh_knows_whether_it_is_set() {
    sbc::Mesh mesh = squares(2, 1);
    const auto refill = [&](auto) { return mesh.set_polygons(U, {{0, 1, 2}}).dim(); };
    EXPECT_FAILS(argument, "sbc_mesh_set_polygons", sbc::integrate(mesh, refill));
    EXPECT(mesh.dim() == 2 && sbc::integrate(mesh, xy).size() == 4);

    const sbc::Mesh moved = std::move(mesh);
    EXPECT(moved.cells().count == 4 && mesh.set_threads(2).dim() == 0);
}

inline void test_meshes() {
    mesh_tells_its_cells();
    integrates_callables();
    exceptions_come_through();
    mesh_knows_whether_it_is_set();
}
