// Regions, options and rules, against closed forms.
#include <fstream>
#include <list>

#include "checks.hpp"

inline void takes_any_range() {
    struct Xyz {
        double x, y, z;
    };
    sbc::Region cell;
    EXPECT_CLOSE(cell.set_polygon(U).measure(), 7.0);
    EXPECT_CLOSE(cell.set_polygon(std::vector<float>(U, U + 16)).measure(), 7.0);
    EXPECT_CLOSE(cell.set_polygon(sbc::Span<const double>(U, 6)).measure(), 4.5);
    EXPECT_CLOSE(cell.set_polygon({0, 0, 0, 1, 1, 0}, sbc::Flags::as_given).measure(), -0.5);
    EXPECT_CLOSE(cell.set_polygon({0, 0, 4, 0, 0, 4, 1, 1, 2, 1, 1, 2}, {0, 3, 6}).measure(), 7.5);
    const std::vector<Xyz> corners{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}};
    EXPECT_CLOSE(cell.set_element(sbc::Shape::tetrahedron, corners).measure(), 1.0);
    EXPECT_CLOSE(cell.set_polyhedron(corners, {{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}}).measure(), 1.0);
    const std::list<std::vector<std::size_t>> faces{{1, 2, 3}, {1, 2, 4}, {2, 3, 4}, {1, 3, 4}};
    EXPECT_CLOSE(cell.set_polyhedron(corners, faces, sbc::Flags::one_based).measure(), 1.0);
    EXPECT_CLOSE(cell.set_polytope(3, corners, faces, sbc::Flags::one_based).measure(), 1.0);
    EXPECT_CLOSE(cell.set_polyhedron(CUBE, CUBE_FACES).measure(), 1.0);
    EXPECT_CLOSE(
        cell.set_polyhedron(CUBE, sbc::Lists(std::vector<long>{0, 4, 8, 12, 16, 20, 24}, CUBE_FACES)).measure(), 1.0);
    EXPECT_CLOSE(cell.set_halfspaces(2, {{-1, 0}, {0, -1}, {1, 1}}, {0, 0, 2}).measure(), 2.0);
    static_assert(!std::is_convertible_v<std::vector<double>, sbc::Indices>);
    static_assert(!std::is_convertible_v<std::vector<sbc::PointView>, sbc::Reals>);
    static_assert(!std::is_convertible_v<std::vector<int>, sbc::Lists>);
}

inline void names_bad_input() {
    sbc::Region cell = unit_square();
    EXPECT_FAILS(argument, "no whole points", cell.set_polygon({0, 0, 1, 0, 1}));
    EXPECT(cell.dim() == 0);
    EXPECT_FAILS(argument, "unset", cell.moments(2));
    EXPECT_FAILS(argument, "2 coordinates, but 3", cell.set_polygon(CUBE));
    EXPECT_FAILS(argument, "expected 12 numbers, not 24", cell.set_element(sbc::Shape::tetrahedron, CUBE));
    EXPECT_FAILS(argument, "span at most the 24", cell.set_polyhedron(CUBE, sbc::Lists({0, 25}, CUBE_FACES)));
    EXPECT_FAILS(argument, "32 bits", sbc::monomial_index(std::vector<std::int64_t>{1LL << 32}));
    EXPECT_FAILS(argument, "32 bits", sbc::monomial_index(std::vector<unsigned>{1U << 31}));
    EXPECT_FAILS(argument, "begun", cell.add_facet({0, 0, 1, 0}));
    EXPECT_FAILS(geometry, "sbc_region_set_polygon: ", cell.set_polygon({0, 0, 2, 0, 0, 1, 1, 1}));
    EXPECT_FAILS(limit, "41", sbc::Options().set_degree(41));
    EXPECT_FAILS(limit, "sbc_region_moments", unit_square().moments(41));
    EXPECT_FAILS(limit, "sbc_mesh_moments", squares(1, 1).moments(41));
    EXPECT_FAILS(limit, "sbc_monomial_exponents", sbc::monomial_exponents(8, 40));
    EXPECT_FAILS(limit, "sbc_gauss_lobatto", sbc::gauss_lobatto(INT32_MAX));
    EXPECT_FAILS(limit, "points", sbc::Rule().build(unit_square(), sbc::Options().set_max_points(1)));
    EXPECT_FAILS(argument, "no part 1 among 1", sbc::Rule(unit_square()).part(1));
    EXPECT_FAILS(io, "rule.vtu", sbc::Rule(unit_square()).write_vtk("no/such/folder/rule.vtu"));
}

inline void are_values() {
    static_assert(std::is_nothrow_move_constructible_v<sbc::Region> && std::is_nothrow_move_assignable_v<sbc::Rule>);
    sbc::Region cell = unit_square(), twin = cell;
    std::vector<sbc::Rule> rules(2, sbc::Rule(cell));
    rules[0].build(cell.set_polygon(U));
    const sbc::Rule moved = std::move(rules[0]);
    EXPECT_CLOSE(total(moved) + total(rules[1]) + twin.measure(), 9.0);
    EXPECT(rules[0].empty() && rules[0].parts() == 0 && rules[0].begin() == rules[0].end());
    EXPECT_CLOSE(total(rules[0].build(twin = cell)), 7.0);
    EXPECT((twin = sbc::Region()).dim() == 0);
}

inline void tells_its_geometry() {
    sbc::Region cell;
    const auto [measure, centroid, diameter] = cell.set_polygon(U).geometry();
    EXPECT_CLOSE(measure * centroid[1] * diameter, 9.5 * std::sqrt(18.0));
    EXPECT_CLOSE(cell.moments(2)[sbc::monomial_index({1, 1})], 14.25);
    double moments[3];
    cell.moments_into(moments, 1, centroid, diameter);
    EXPECT_NEAR(moments[2], 0, 1e-14);
    EXPECT_FAILS(argument, "expected 6", cell.moments_into(moments, 2));

    auto [below, above] = cell.split({0, 1}, {0, 1});
    EXPECT_CLOSE(below.measure() * 10 + above.measure(), 34.0);
    cell.split({1, 0}, {1, 0}, nullptr, &above);
    EXPECT_CLOSE(above.measure(), 4.0);
    EXPECT_CLOSE(cell.split_level_set({-1, -1, 2, 2, 0, 0, 2, 2}).first.measure(), 3.0);

    const sbc::Frame frame = cell.set_face({{0, 0, 1}, {0, 3, 1}, {3, 0, 1}});
    EXPECT_CLOSE(cell.measure() * frame.normal[2] * frame.origin[0] * frame.lift({5, 6})[2], -4.5);
}

inline void builds_rules() {
    const sbc::Region cell = sbc::Region().set_polygon(U);
    sbc::Options options;
    sbc::Rule rule;
    for (const auto scheme :
         {sbc::Scheme::standard, sbc::Scheme::positive, sbc::Scheme::compressed, sbc::Scheme::fewest}) {
        double sum = 0;
        for (auto [x, w] : rule.build(cell, options.set_degree(4).set_scheme(scheme)))
            sum += w * std::pow(x[0] * x[1], 2);
        EXPECT_CLOSE(sum, 81 - 7 * 26 / 9.0);
        EXPECT((rule.cancellation() > 1) == (scheme == sbc::Scheme::standard) && rule.normals().empty());
    }
    EXPECT(rule.size() < 15 && rule.points().size() == rule.size() && rule.dim() == 2);
    options.set_scheme(sbc::Scheme::compressed).set_degree(2).set_space(sbc::Space::tensor);
    EXPECT(rule.build(cell, options).size() == 9);
    const sbc::Options paper = options.reset().set_orders({2, 3}).set_center({0, 0});
    EXPECT(rule.build(unit_square(), options.set_center({})).size() == 24 &&
           rule.build(unit_square(), paper).size() == 12);
    options.set_orders({20}).set_singularity({0, 0}, 1).set_kernel_in_weights(true).set_transfer(true);
    EXPECT_CLOSE(total(rule.build(unit_square(), options.set_radial(sbc::Radial::legendre, 2))), 2 * std::asinh(1));
    options.set_orders({}).set_radial(sbc::Radial::jacobi).set_tolerance(1e-13).set_singularity({0, 0}, 0.5, {0, 1});
    EXPECT_CLOSE(total(rule.build(unit_square(), options)), 2.0);
    EXPECT_CLOSE(total(rule.build(unit_square(), options.clear_singularity())), 1.0);

    rule.build_boundary(cell);
    EXPECT(rule.parts() == 8 && rule.offsets().size() == 9 && rule.normals().size() == rule.size());
    for (const auto normal : rule.part(3).normals()) EXPECT_CLOSE(normal[0] * total(rule.part(3)), -2.0);
    rule.write_vtk("rule.vtu", cell);
    EXPECT(std::ifstream("rule.vtu").peek() == '<');
    EXPECT(rule.build_boundary_simplices(cell).size() == 16 && rule.build_simplices(cell).size() % 3 == 0);
    EXPECT_CLOSE(total(rule), 7.0);
}

inline void is_built_from_patches() {
    sbc::Region cell;
    cell.begin(2).add_nurbs({2}, {3}, {}, {1, 0, 1, 1, 0, 1}, {1, std::sqrt(0.5), 1});
    EXPECT_CLOSE(cell.add_facet({0, 1, 0, 0}).add_facet({1, 0, 0, 0}, sbc::Flags::reversed).end().measure(), PI / 4);
    EXPECT_FAILS(argument, "knots", cell.begin(2).add_nurbs({1}, {2}, {0, 1}, {0, 0, 1, 1}));
    cell.begin(3).add_bezier_triangle(1, {0, 0, 0, 1, 0, 0, 0, 1, 0}).end(sbc::Flags::as_given);
    EXPECT_CLOSE(total(sbc::Rule().build_boundary(cell)), 0.5);

    bool throws = false;
    {
        // The lid outlives the disc that trims it, and the map's vector.
        const auto circle = [&throws, radius = std::vector<double>{0.5}](auto t, auto x, auto tangent) {
            if (throws) throw Mine{1};
            x[0] = radius[0] * std::cos(2 * PI * t[0]), x[1] = radius[0] * std::sin(2 * PI * t[0]);
            tangent[0] = -2 * PI * x[1], tangent[1] = 2 * PI * x[0];
        };
        const sbc::Region disc = sbc::Region().begin(2).add_mapped(circle).end();
        cell.begin(3).add_nurbs({1, 1}, {2, 2}, {-1, -1, 1, 1, -1, -1, 1, 1}, {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0},
                                {}, &disc);
    }
    EXPECT_NEAR(total(sbc::Rule().build_boundary(cell.end(sbc::Flags::as_given))), PI / 4, 1e-10);
    throws = true;
    EXPECT_THROWS_MINE(sbc::Rule().build_boundary(cell));
}

inline void has_reference_rules() {
    const auto [nodes, weights] = sbc::gauss_jacobi(1, -0.5);
    EXPECT_CLOSE(nodes[0] * weights[0], 2 / 3.0);
    EXPECT_CLOSE(sbc::gauss_lobatto(3).weights[1], 2 / 3.0);
    EXPECT(sbc::gauss_jacobi(1024).nodes.size() == 1024);
    EXPECT(sbc::monomial_count(3, 2) == 10 && sbc::monomial_exponents(2, 1) == (std::vector<int>{0, 0, 1, 0, 0, 1}));
    EXPECT(std::strcmp(sbc::version(), sbc_version()) == 0);
    EXPECT_FAILS(argument, "sbc_gauss_jacobi", sbc::gauss_jacobi(-1));
}

inline void test_regions() {
    takes_any_range();
    names_bad_input();
    are_values();
    tells_its_geometry();
    builds_rules();
    is_built_from_patches();
    has_reference_rules();
}
