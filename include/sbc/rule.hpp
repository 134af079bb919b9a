// Points and weights, in parts.
#ifndef SBC_RULE_HPP
#define SBC_RULE_HPP

#include "options.hpp"
#include "region.hpp"

namespace sbc {

struct Node {
    PointView point;
    double weight;
};

/// The points of a rule, or of one of its parts. It holds until the rule is built again or ends.
class RuleView {
public:
    RuleView() noexcept = default;
    RuleView(Points points, const double *weights, const double *normals) noexcept
        : points_(points), weights_(weights), normals_(normals) {}

    std::size_t size() const noexcept { return points_.size(); }
    bool empty() const noexcept { return points_.empty(); }
    Points points() const noexcept { return points_; }
    Span<const double> weights() const noexcept { return {weights_, size()}; }
    /// There are none in a volume rule.
    Points normals() const noexcept { return {normals_, points_.dim(), normals_ ? size() : 0}; }

    template <class Index>
    Node operator[](Index k) const noexcept {
        return {points_[k], weights_[k]};
    }
    detail::Iterator<RuleView> begin() const noexcept;
    detail::Iterator<RuleView> end() const noexcept;

private:
    Points points_;
    const double *weights_ = nullptr, *normals_ = nullptr;
};

inline detail::Iterator<RuleView> RuleView::begin() const noexcept { return {*this, 0}; }
inline detail::Iterator<RuleView> RuleView::end() const noexcept { return {}; }

/// As in: for (auto [x, w] : rule) sum += w * f(x).
class Rule {
public:
    Rule() noexcept = default;
    explicit Rule(const Region &region, const Options &options = {}) { build(region, options); }

    Rule &build(const Region &region, const Options &options = {}) {
        return after(sbc_rule_build(get(), region.get(), options.get()));
    }

    /// With outward normals, and a part for each edge, face or patch.
    Rule &build_boundary(const Region &region, const Options &options = {}) {
        return after(sbc_rule_build_boundary(get(), region.get(), options.get()));
    }

    /// Each dim + 1 points in a row are the corners of a simplex, and the simplices tile the region.
    Rule &build_simplices(const Region &region) { return after(sbc_rule_build_simplices(get(), region.get())); }

    /// Each dim points in a row are a segment or triangle that faces outward.
    Rule &build_boundary_simplices(const Region &region) {
        return after(sbc_rule_build_boundary_simplices(get(), region.get()));
    }

    /// A part for each cell.
    Rule &build_cells(const Mesh &mesh, const Options &options = {}) {
        return build_cells(mesh, mesh.cells(), options);
    }
    Rule &build_cells(const Mesh &mesh, Range cells, const Options &options = {}) {
        return after(sbc_rule_build_cells(get(), mesh.get(), cells.first, cells.count, options.get()));
    }

    /// A part for each face, with right-hand normals.
    Rule &build_faces(const Mesh &mesh, const Options &options = {}) {
        return build_faces(mesh, mesh.faces(), options);
    }
    Rule &build_faces(const Mesh &mesh, Range faces, const Options &options = {}) {
        return after(sbc_rule_build_faces(get(), mesh.get(), faces.first, faces.count, options.get()));
    }

    /// 0 while the rule is unset.
    int dim() const noexcept { return sbc_rule_dim(get()); }
    std::size_t size() const noexcept { return static_cast<std::size_t>(sbc_rule_size(get())); }
    bool empty() const noexcept { return size() == 0; }
    Points points() const noexcept { return {sbc_rule_points(get()), static_cast<std::size_t>(dim()), size()}; }
    Span<const double> weights() const noexcept { return {sbc_rule_weights(get()), size()}; }
    /// There are none in a volume rule.
    Points normals() const noexcept { return view().normals(); }

    RuleView view() const noexcept { return {points(), sbc_rule_weights(get()), sbc_rule_normals(get())}; }
    detail::Iterator<RuleView> begin() const noexcept { return {{points(), sbc_rule_weights(get()), nullptr}, 0}; }
    detail::Iterator<RuleView> end() const noexcept { return {}; }

    std::size_t parts() const noexcept { return static_cast<std::size_t>(sbc_rule_parts(get())); }
    /// Where each part starts, and then the size. There are none while the rule is unset.
    Span<const std::int64_t> offsets() const noexcept { return {sbc_rule_offsets(get()), dim() ? parts() + 1 : 0}; }

    RuleView part(std::size_t k) const {
        if (k >= parts()) detail::refuse("part", "there is no part # among #", k, parts());
        const std::int64_t *ends = sbc_rule_offsets(get()) + k;
        const std::size_t d = detail::size_of(dim()), first = detail::size_of(ends[0]);
        const double *directions = sbc_rule_normals(get());
        return {{sbc_rule_points(get()) + first * d, d, detail::size_of(ends[1] - ends[0])},
                sbc_rule_weights(get()) + first,
                directions ? directions + first * d : nullptr};
    }

    /// sum |w| / |sum w|
    double cancellation() const noexcept { return sbc_rule_cancellation(get()); }

    /// A .vtu file for ParaView, with the region's boundary if that is given.
    void write_vtk(const std::string &path) const { detail::check(sbc_rule_write_vtk(get(), nullptr, path.c_str())); }
    void write_vtk(const std::string &path, const Region &region) const {
        detail::check(sbc_rule_write_vtk(get(), detail::if_set(region.get(), "region"), path.c_str()));
    }

    /// The handle, for the C interface.
    sbc_rule *get() { return handle_.get(); }
    const sbc_rule *get() const noexcept { return handle_.get(); }

private:
    Rule &after(sbc_status status) { return detail::check(status), *this; }

    detail::Handle<sbc_rule, sbc_rule_new, sbc_rule_free, sbc_rule_copy> handle_;
};

}  // namespace sbc

#endif
