// One domain: how it is set or built from patches, what it can tell, and its split.
#ifndef SBC_REGION_HPP
#define SBC_REGION_HPP

#include <memory>

#include "mesh.hpp"

namespace sbc {

struct Geometry {
    double measure;
    Point centroid;
    double diameter;
};

/// A plane in space: two unit axes from the origin, and their cross product.
struct Frame {
    std::array<double, 3> origin;
    std::array<std::array<double, 3>, 2> axes;
    std::array<double, 3> normal;

    /// From the plane's own coordinates to those of space.
    std::array<double, 3> lift(const Reals &point) const {
        const double *st = detail::exactly(point, 2, "point");
        std::array<double, 3> x{};
        for (std::size_t i = 0; i < 3; i++) x[i] = origin[i] + st[0] * axes[0][i] + st[1] * axes[1][i];
        return x;
    }
};

class Region {
public:
    Region &set_polygon(const Reals &xy, Flags flags = Flags::none) { return set_polygon(xy, {}, flags); }

    /// loop_offsets divides the vertices into loops, for holes or several pieces.
    Region &set_polygon(const Reals &xy, const Indices &loop_offsets, Flags flags = Flags::none) {
        return set([&](sbc_region *region) {
            const std::int32_t n = detail::count_of(loop_offsets.size(), "loop_offsets");
            return sbc_region_set_polygon(region, detail::points_in(xy, 2, "xy"), xy.data(), n ? n - 1 : 0,
                                          n ? loop_offsets.data() : nullptr, detail::number(flags));
        });
    }

    /// xyz may be a whole mesh's vertices.
    Region &set_polyhedron(const Reals &xyz, const Lists &faces, Flags flags = Flags::none) {
        return set([&](sbc_region *region) {
            return sbc_region_set_polyhedron(region, detail::points_in(xyz, 3, "xyz"), xyz.data(), faces.size(),
                                             faces.offsets(), faces.items(), detail::with_base(flags));
        });
    }

    Region &set_element(Shape shape, const Reals &corners) {
        return set([&](sbc_region *region) {
            const detail::Topology element = detail::topology(shape);
            const double *x = detail::exactly(corners, element.corners, element.dim, "corners");
            return sbc_region_set_element(region, detail::number(shape), x);
        });
    }

    Region &set_box(const Reals &low, const Reals &high) {
        return set([&](sbc_region *region) {
            const std::int32_t n = detail::count_of(low.size(), "low");
            return sbc_region_set_box(region, n, low.data(), detail::exactly(high, low.size(), "high"));
        });
    }

    /// Facets are convex, and list their vertices in any order.
    Region &set_polytope(int dim, const Reals &x, const Lists &facets, Flags flags = Flags::none) {
        return set([&](sbc_region *region) {
            return sbc_region_set_polytope(region, dim, detail::points_in(x, dim, "x"), x.data(), facets.size(),
                                           facets.offsets(), facets.items(), detail::with_base(flags));
        });
    }

    /// The points x with normals[i] . x <= bounds[i].
    Region &set_halfspaces(int dim, const Reals &normals, const Reals &bounds) {
        return set([&](sbc_region *region) {
            const std::int32_t n = detail::points_in(normals, dim, "normals");
            return sbc_region_set_halfspaces(region, dim, n, normals.data(),
                                             detail::exactly(bounds, detail::size_of(n), "bounds"));
        });
    }

    /// A skipped cell throws its error.
    Region &set_cell(const Mesh &mesh, int cell) {
        return set([&](sbc_region *region) { return sbc_region_set_cell(region, mesh.get(), cell); });
    }

    /// A polygon in space, as a 2D region in its own plane. The frame's origin is the centroid.
    Frame set_face(const Reals &xyz) {
        double f[12];
        set([&](sbc_region *region) {
            return sbc_region_set_face(region, detail::points_in(xyz, 3, "xyz"), xyz.data(), f);
        });
        return {{f[0], f[1], f[2]}, {{{f[3], f[4], f[5]}, {f[6], f[7], f[8]}}}, {f[9], f[10], f[11]}};
    }

    /// Starts a region of patches: begin, add_..., end.
    Region &begin(int dim) {
        patch_dim_ = dim;
        return set([&](sbc_region *region) { return sbc_region_begin(region, dim); });
    }

    /// In 2D a segment, in 3D a polygon, beyond that a simplex.
    Region &add_facet(const Reals &x, Flags flags = Flags::none) {
        return add(nullptr, [&](sbc_region *region) {
            return sbc_region_add_facet(region, detail::points_in(x, patch_dim_, "x"), x.data(), detail::number(flags));
        });
    }

    /// degrees and sizes have an entry for each parameter, and knots has each parameter's in turn. The first parameter
    /// runs fastest in points. No knots is one Bezier span, and no weights a polynomial patch. A domain trims the
    /// patch.
    Region &add_nurbs(const Indices &degrees, const Indices &sizes, const Reals &knots, const Reals &points,
                      const Reals &weights = {}, const Region *domain = nullptr, Flags flags = Flags::none) {
        return add(domain, [&](sbc_region *region) {
            const std::size_t n = detail::size_of(patch_dim_ - 1);
            const std::int32_t *degree = detail::exactly(degrees, n, "degrees"),
                               *size = detail::exactly(sizes, n, "sizes");
            std::size_t n_points = 1, n_knots = 0;
            for (std::size_t k = 0; k < n; k++) {
                n_points = detail::size_of(detail::count_of(n_points * detail::size_of(size[k]), "points"));
                n_knots += detail::size_of(size[k]) + detail::size_of(degree[k]) + 1;
            }
            return sbc_region_add_nurbs(region, degree, size, detail::if_any(knots, n_knots, "knots"),
                                        detail::exactly(points, n_points, patch_dim_, "points"),
                                        detail::if_any(weights, n_points, "weights"), trim(domain),
                                        detail::number(flags));
        });
    }

    /// Control point (i, j) belongs to u^i v^j (1-u-v)^(degree-i-j), and i runs fastest.
    Region &add_bezier_triangle(int degree, const Reals &points, const Reals &weights = {}, Flags flags = Flags::none) {
        return add(nullptr, [&](sbc_region *region) {
            const std::size_t n = monomial_count(2, degree);
            return sbc_region_add_bezier_triangle(region, degree, detail::exactly(points, n, 3, "points"),
                                                  detail::if_any(weights, n, "weights"), detail::number(flags));
        });
    }

    /// Your own smooth patch, over the domain or else the unit box. map(PointView t, Span<double> x, Span<double>
    /// tangents) fills the point, and its derivative by each parameter in turn. The region and its copies share a copy
    /// of map.
    template <class Map>
    Region &add_mapped(Map map, const Region *domain = nullptr, Flags flags = Flags::none) {
        const sbc_patch_map at_points = [](std::int32_t dim, std::int32_t n, const double *t, double *x,
                                           double *tangents, void *user) {
            return detail::Relay::of_this_thread().guard(0, [&] {
                const std::size_t d = detail::size_of(dim), n_parameters = d - 1;
                for (std::size_t p = 0; p < detail::size_of(n); p++)
                    (*static_cast<Map *>(user))(PointView(t + p * n_parameters, n_parameters),
                                                Span<double>(x + p * d, d),
                                                Span<double>(tangents + p * n_parameters * d, n_parameters * d));
            });
        };
        return add(domain, [&](sbc_region *region) {
            maps_.push_back(std::make_shared<Map>(std::move(map)));
            return sbc_region_add_mapped(region, at_points, maps_.back().get(), trim(domain), detail::number(flags));
        });
    }

    Region &end(Flags flags = Flags::none) {
        return add(nullptr, [&](sbc_region *region) { return sbc_region_end(region, detail::number(flags)); });
    }

    /// 0 while the region is unset.
    int dim() const noexcept { return sbc_region_dim(get()); }

    double measure() const {
        double value;
        detail::check(sbc_region_geometry(get(), &value, nullptr, nullptr));
        return value;
    }

    Geometry geometry() const {
        Geometry result{0, Point(detail::size_of(dim())), 0};
        detail::check(sbc_region_geometry(get(), &result.measure, result.centroid.data(), &result.diameter));
        return result;
    }

    /// The integral of each monomial of (x - center) / scale up to the degree. No center is the origin.
    std::vector<double> moments(int degree, const Reals &center = {}, double scale = 1) const {
        std::vector<double> values(detail::room_for_monomials(dim_if_set(), degree));
        moments_into(values, degree, center, scale);
        return values;
    }
    template <class Output>
    void moments_into(Output &&values, int degree, const Reals &center = {}, double scale = 1) const {
        const int d = dim_if_set();
        const std::size_t n = detail::room_for_monomials(d, degree);
        detail::check(sbc_region_moments(get(), degree, detail::if_any(center, detail::size_of(d), "center"), scale,
                                         n ? detail::output(values, n, "values") : nullptr));
    }

    /// The sides below and above a plane.
    std::pair<Region, Region> split(const Reals &point, const Reals &normal) const {
        std::pair<Region, Region> sides;
        split(point, normal, &sides.first, &sides.second);
        return sides;
    }
    /// Refills the sides. Either may be nullptr.
    void split(const Reals &point, const Reals &normal, Region *below, Region *above) const {
        const std::size_t n = detail::size_of(dim_if_set());
        detail::check(sbc_region_split(get(), detail::exactly(point, n, "point"), detail::exactly(normal, n, "normal"),
                                       detail::handle_of(below), detail::handle_of(above)));
    }

    /// As split, by a level set with a value for each of the vertices that the region, or its mesh, was set from.
    std::pair<Region, Region> split_level_set(const Reals &values) const {
        std::pair<Region, Region> sides;
        split_level_set(values, &sides.first, &sides.second);
        return sides;
    }
    void split_level_set(const Reals &values, Region *below, Region *above) const {
        detail::check(sbc_region_split_level_set(get(), detail::count_of(values.size(), "values"), values.data(),
                                                 detail::handle_of(below), detail::handle_of(above)));
    }

    /// The handle, for the C interface.
    sbc_region *get() { return handle_.get(); }
    const sbc_region *get() const noexcept { return handle_.get(); }

private:
    /// The maps go only once the library has let go of them, which it refuses while one of them runs.
    template <class Call>
    Region &set(Call &&call) {
        handle_.fill(call);
        maps_.clear();
        return *this;
    }

    template <class Call>
    Region &add(const Region *domain, Call &&call) {
        handle_.fill([&](sbc_region *region) {
            if (patch_dim_ < 2) detail::refuse("a patch", "the region has not been begun");
            if (domain && domain != this) maps_.insert(maps_.end(), domain->maps_.begin(), domain->maps_.end());
            return call(region);
        });
        return *this;
    }

    static const sbc_region *trim(const Region *domain) {
        return domain ? detail::if_set(domain->get(), "domain") : nullptr;
    }

    int dim_if_set() const {
        const int d = dim();
        if (d == 0) detail::refuse("region", "it is unset");
        return d;
    }

    detail::Handle<sbc_region, sbc_region_new, sbc_region_free, sbc_region_copy> handle_;
    std::vector<std::shared_ptr<void>> maps_;
    std::int32_t patch_dim_ = 0;
};

}  // namespace sbc

#endif
