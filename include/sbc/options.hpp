// Which rule is wanted.
#ifndef SBC_OPTIONS_HPP
#define SBC_OPTIONS_HPP

#include "constants.hpp"
#include "handle.hpp"
#include "input.hpp"

namespace sbc {

enum class Scheme : std::int32_t {
    standard = SBC_SCHEME_DEFAULT,
    positive = SBC_SCHEME_POSITIVE,
    compressed = SBC_SCHEME_COMPRESSED,
    fewest = SBC_SCHEME_FEWEST,
};

enum class Space : std::int32_t {
    total = SBC_SPACE_TOTAL,
    tensor = SBC_SPACE_TENSOR,
};

enum class Radial : std::int32_t {
    jacobi = SBC_RADIAL_JACOBI,
    legendre = SBC_RADIAL_LEGENDRE,
};

/// The calls chain: Options().set_degree(4).set_scheme(Scheme::positive). One that fails changes nothing.
class Options {
public:
    Options &set_degree(int degree) { return after(sbc_options_set_degree(get(), degree)); }
    Options &set_space(Space space) { return after(sbc_options_set_space(get(), detail::number(space))); }
    Options &set_scheme(Scheme scheme) { return after(sbc_options_set_scheme(get(), detail::number(scheme))); }
    Options &set_tolerance(double tolerance) { return after(sbc_options_set_tolerance(get(), tolerance)); }
    Options &set_max_points(std::int64_t max_points) { return after(sbc_options_set_max_points(get(), max_points)); }
    Options &set_kernel_in_weights(bool on) { return after(sbc_options_set_kernel_in_weights(get(), on)); }
    Options &set_transfer(bool on) { return after(sbc_options_set_transfer(get(), on)); }
    Options &set_radial(Radial family, double alpha = 1) {
        return after(sbc_options_set_radial(get(), detail::number(family), alpha));
    }

    /// {} gives the choice back to the library.
    Options &set_center(const Reals &center) {
        const std::int32_t dim = detail::count_of(center.size(), "center");
        return after(sbc_options_set_center(get(), dim, dim ? center.data() : nullptr));
    }

    /// One order, or one for each dimension. {} goes back to the degree.
    Options &set_orders(const Indices &orders) {
        return after(sbc_options_set_orders(get(), detail::count_of(orders.size(), "orders"), orders.data()));
    }

    /// The kernel r^-beta about the point, or about the line or plane that the directions span there.
    Options &set_singularity(const Reals &point, double beta, const Reals &directions = {}) {
        if (!point.size()) detail::refuse("point", "it has no coordinates");
        const std::int32_t dim = detail::count_of(point.size(), "point");
        const std::int32_t set_dim = detail::points_in(directions, dim, "directions");
        return after(sbc_options_set_singularity(get(), dim, set_dim, point.data(), directions.data(), beta));
    }
    Options &clear_singularity() { return after(sbc_options_set_singularity(get(), 0, 0, nullptr, nullptr, 0)); }

    Options &reset() { return after(sbc_options_reset(get())); }

    /// The handle, for the C interface.
    sbc_options *get() { return handle_.get(); }
    const sbc_options *get() const noexcept { return handle_.get(); }

private:
    Options &after(sbc_status status) { return detail::check(status), *this; }

    detail::Handle<sbc_options, sbc_options_new, sbc_options_free, sbc_options_copy> handle_;
};

}  // namespace sbc

#endif
