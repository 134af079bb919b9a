// Smooth level sets, in 2D and 3D.
#ifndef SBC_LEVEL_SET_HPP
#define SBC_LEVEL_SET_HPP

#include <memory>

#include "constants.hpp"
#include "handle.hpp"
#include "reference.hpp"

namespace sbc {
namespace detail {

/// The `user` of a level set's callback.
struct LevelFunction {
    std::shared_ptr<void> callable;
    sbc_level_function at_points;
    std::int32_t dim;
    double resolution;
    /// That of the calling thread, if there is none.
    Relay *relay;
};

class LevelSetInCall;

}  // namespace detail

/// It is below where it is negative, and above elsewhere.
class LevelSet {
public:
    LevelSet() noexcept = default;
    template <class F>
    LevelSet(int dim, F f, double resolution = 0) {
        set_function(dim, std::move(f), resolution);
    }

    /// Coefficients of the monomials of (x - center) / scale, in their order. No center is the origin.
    LevelSet &set_polynomial(int dim, int degree, const Reals &coefficients, const Reals &center = {},
                             double scale = 1) {
        return set(nullptr, [&](sbc_level_set *handle) {
            const double *terms = detail::exactly(coefficients, monomial_count(dim, degree), "coefficients");
            const double *origin = detail::if_any(center, detail::size_of(dim), "center");
            return sbc_level_set_set_polynomial(handle, dim, degree, origin, scale, terms);
        });
    }

    /// What an element's shape functions make of values at its nodes, given by their parent coordinates.
    LevelSet &set_nodal(Shape shape, const Reals &nodes, const Reals &values) {
        return set(nullptr, [&](sbc_level_set *handle) {
            const std::int32_t n = detail::points_in(nodes, detail::topology(shape).dim, "nodes");
            const double *at_nodes = detail::exactly(values, detail::size_of(n), "values");
            return sbc_level_set_set_nodal(handle, detail::number(shape), n, nodes.data(), at_nodes);
        });
    }

    /// f(PointView x, Span<double> gradient) fills the gradient and returns the value. It may take the cell as a last
    /// argument. A cell wider than the resolution is divided first. The level set and its copies share a copy of f.
    template <class F>
    LevelSet &set_function(int dim, F f, double resolution = 0) {
        const sbc_level_function at_points = [](std::int32_t n_axes, std::int32_t n, const double *x, double *values,
                                                double *gradients, std::int32_t cell, void *user) {
            const auto &own = *static_cast<const detail::LevelFunction *>(user);
            return (own.relay ? *own.relay : detail::Relay::of_this_thread()).guard(cell, [&] {
                const std::size_t d = detail::size_of(n_axes);
                for (std::size_t p = 0; p < detail::size_of(n); p++)
                    values[p] = detail::call_with_cell(*static_cast<F *>(own.callable.get()), cell,
                                                       PointView(x + p * d, d), Span<double>(gradients + p * d, d));
            });
        };
        return set_callback({std::make_shared<F>(std::move(f)), at_points, dim, resolution, nullptr});
    }

    /// The handle, for the C interface.
    const sbc_level_set *get() const noexcept { return handle_.get(); }

private:
    friend class detail::LevelSetInCall;

    /// A failure leaves no function behind, but the old one lasts for the call, whose arguments it may hold.
    template <class Call>
    LevelSet &set(std::shared_ptr<detail::LevelFunction> function, Call &&call) {
        const auto old = std::exchange(function_, nullptr);
        handle_.fill(call);
        function_ = std::move(function);
        return *this;
    }

    LevelSet &set_callback(detail::LevelFunction function) {
        const auto kept = std::make_shared<detail::LevelFunction>(std::move(function));
        return set(kept, [&](sbc_level_set *handle) {
            return sbc_level_set_set_function(handle, kept->dim, kept->at_points, kept.get(), kept->resolution);
        });
    }

    detail::Handle<sbc_level_set, sbc_level_set_new, sbc_level_set_free, sbc_level_set_copy> handle_;
    std::shared_ptr<detail::LevelFunction> function_;
};

namespace detail {

/// A level set whose exceptions go to the relay of one call, from whichever of a mesh's threads.
class LevelSetInCall {
public:
    LevelSetInCall(const LevelSet *level_set, Relay &relay)
        : handle_(level_set ? if_set(level_set->get(), "a level set") : nullptr) {
        if (!handle_ || !level_set->function_) return;
        LevelFunction function = *level_set->function_;
        function.relay = &relay;
        handle_ = bound_.set_callback(std::move(function)).get();
    }
    const sbc_level_set *get() const noexcept { return handle_; }

private:
    const sbc_level_set *handle_;
    LevelSet bound_;
};

}  // namespace detail
}  // namespace sbc

#endif
