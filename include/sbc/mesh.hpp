// Many polygons or polyhedra, checked and prepared once.
#ifndef SBC_MESH_HPP
#define SBC_MESH_HPP

#include <algorithm>

#include "constants.hpp"
#include "handle.hpp"
#include "reference.hpp"

namespace sbc {

/// So many cells or faces from the first, which counts from the mesh's base.
struct Range {
    std::int32_t first;
    std::int32_t count;
};

/// An entry for each cell, or for the centroids dim of them.
struct MeshGeometry {
    std::vector<double> measures;
    std::vector<double> centroids;
    std::vector<double> diameters;
};

class Mesh {
public:
    /// 1 by default, and 0 for every processor. It outlasts refills.
    Mesh &set_threads(int n_threads) {
        if (!get()) sizes_ = {};
        detail::check(sbc_mesh_set_threads(handle_.get(), n_threads));
        n_threads_ = n_threads;
        return *this;
    }

    Mesh &set_polygons(const Reals &xy, const Lists &cells, Flags flags = Flags::none) {
        return fill(flags, [&](sbc_mesh *mesh, std::int32_t bits, Sizes &given) {
            given = {2, cells.size(), 0};
            const std::int32_t n = detail::points_in(xy, 2, "xy");
            return sbc_mesh_set_polygons(mesh, n, xy.data(), cells.size(), cells.offsets(), cells.items(), bits);
        });
    }

    /// Each face lists its vertices, and each cell its faces. With Flags::one_based, -k is face k reversed.
    Mesh &set_polyhedra(const Reals &xyz, const Lists &faces, const Lists &cells, Flags flags = Flags::none) {
        return fill(flags, [&](sbc_mesh *mesh, std::int32_t bits, Sizes &given) {
            given = {3, cells.size(), faces.size()};
            return sbc_mesh_set_polyhedra(mesh, detail::points_in(xyz, 3, "xyz"), xyz.data(), faces.size(),
                                          faces.offsets(), faces.items(), cells.size(), cells.offsets(), cells.items(),
                                          bits);
        });
    }

    /// Entries past a cell's corners are ignored.
    Mesh &set_elements(const Reals &x, Shape shape, const Lists &cells, Flags flags = Flags::none) {
        return set_elements(x, Indices{detail::number(shape)}, cells, flags);
    }

    /// A shape for each cell, by its number in VTK.
    Mesh &set_elements(const Reals &x, const Indices &shapes, const Lists &cells, Flags flags = Flags::none) {
        return fill(flags, [&](sbc_mesh *mesh, std::int32_t bits, Sizes &given) {
            const std::int32_t d = shapes.size() ? detail::topology(Shape{*shapes.data()}).dim : x.width() == 2 ? 2 : 3;
            given = {d, cells.size(), 0};
            return sbc_mesh_set_elements(mesh, d, detail::points_in(x, d, "x"), x.data(), cells.size(),
                                         detail::count_of(shapes.size(), "shapes"), shapes.data(), cells.offsets(),
                                         cells.items(), bits);
        });
    }

    Mesh &set_elements(const Reals &x, const std::vector<Shape> &shapes, const Lists &cells,
                       Flags flags = Flags::none) {
        std::vector<std::int32_t> numbers(shapes.size());
        std::transform(shapes.begin(), shapes.end(), numbers.begin(), detail::number<Shape>);
        return set_elements(x, Indices(numbers), cells, flags);
    }

    /// 0 while the mesh is unset.
    int dim() const noexcept { return sizes().dim; }
    /// All of the cells.
    Range cells() const noexcept { return {base_, sizes().cells}; }
    /// All of the faces of a mesh of polyhedra.
    Range faces() const noexcept { return {base_, sizes().faces}; }

    /// Status::ok for each cell, or the status for which Flags::skip_bad skipped it.
    std::vector<Status> statuses() const { return statuses(cells()); }
    std::vector<Status> statuses(Range range) const {
        std::vector<sbc_status> numbers(rows(range));
        detail::check(sbc_mesh_statuses(get(), range.first, range.count, numbers.data()));
        std::vector<Status> named(numbers.size());
        std::transform(numbers.begin(), numbers.end(), named.begin(), [](sbc_status status) { return Status{status}; });
        return named;
    }

    /// For each edge or face of each cell in turn: 1 if its own normal leaves the cell, -1 if it enters, 0 if it is
    /// empty.
    std::vector<std::int32_t> signs() const { return signs(cells()); }
    std::vector<std::int32_t> signs(Range range) const {
        std::int32_t count = 0;
        detail::check(sbc_mesh_sign_count(get(), range.first, range.count, &count));
        std::vector<std::int32_t> values(detail::size_of(count));
        detail::check(sbc_mesh_signs(get(), range.first, range.count, values.data()));
        return values;
    }

    MeshGeometry geometry() const { return geometry(cells()); }
    MeshGeometry geometry(Range range) const {
        const std::size_t n = rows(range);
        MeshGeometry result{std::vector<double>(n), std::vector<double>(n * detail::size_of(dim())),
                            std::vector<double>(n)};
        detail::check(sbc_mesh_geometry(get(), range.first, range.count, result.measures.data(),
                                        result.centroids.data(), result.diameters.data()));
        return result;
    }

    /// As Region::moments, each cell's in turn. No centers is the origin, and no scales is 1.
    std::vector<double> moments(int degree, const Reals &centers = {}, const Reals &scales = {}) const {
        return moments(cells(), degree, centers, scales);
    }
    std::vector<double> moments(Range range, int degree, const Reals &centers = {}, const Reals &scales = {}) const {
        std::vector<double> values(rows(range) * moments_per_cell(degree));
        moments_into(values, range, degree, centers, scales);
        return values;
    }
    template <class Output>
    void moments_into(Output &&values, Range range, int degree, const Reals &centers = {},
                      const Reals &scales = {}) const {
        const std::size_t n = rows(range), width = moments_per_cell(degree);
        const double *origins = centers.size() ? detail::exactly(centers, n, dim(), "centers") : nullptr;
        detail::check(sbc_mesh_moments(get(), range.first, range.count, degree, origins,
                                       detail::if_any(scales, n, "scales"),
                                       width ? detail::output(values, n * width, "values") : nullptr));
    }

    /// The handle, for the C interface. Refill a mesh only through this class, which must know its size.
    const sbc_mesh *get() const noexcept { return handle_.get(); }

private:
    /// What the C interface cannot tell. All are 0 while the mesh is unset.
    struct Sizes {
        std::int32_t dim, cells, faces;
    };

    Sizes sizes() const noexcept { return get() ? sizes_ : Sizes{}; }

    template <class Call>
    Mesh &fill(Flags flags, Call &&call) {
        if (!get()) set_threads(n_threads_);
        Sizes given{};
        try {
            handle_.fill([&](sbc_mesh *mesh) { return call(mesh, detail::with_base(flags), given); });
        } catch (...) {
            // A mesh that its own integrand tries to refill stays as it is.
            if (sbc_mesh_geometry(get(), base_, 0, nullptr, nullptr, nullptr) != SBC_OK) sizes_ = {};
            throw;
        }
        sizes_ = given, base_ = detail::base_of(flags);
        return *this;
    }

    /// 0 for a range that the library will refuse.
    std::size_t rows(Range range) const noexcept {
        const bool fits = range.first >= base_ && range.count <= cells().count - (range.first - base_);
        return fits ? detail::size_of(range.count) : 0;
    }

    std::size_t moments_per_cell(int degree) const noexcept {
        return dim() ? detail::room_for_monomials(dim(), degree) : 0;
    }

    detail::Handle<sbc_mesh, sbc_mesh_new, sbc_mesh_free, sbc_mesh_copy> handle_;
    Sizes sizes_{};
    std::int32_t base_ = 0, n_threads_ = 1;
};

}  // namespace sbc

#endif
