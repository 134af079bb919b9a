// Integrals of a callable.
//
// f(PointView x) returns a number, or several: a std::array<double, n>, a std::complex<double>, a struct of doubles, or
// an Eigen vector or matrix of a fixed size. The integral has that type. Where their count is known only at run time,
// pass it, and f(PointView x, Span<double> values) fills them. On a mesh, f may take the cell as a last argument, and
// must bear being called from the mesh's threads at once.
#ifndef SBC_INTEGRATE_HPP
#define SBC_INTEGRATE_HPP

#include <cstring>

#include "options.hpp"
#include "region.hpp"

namespace sbc {

/// Adaptive integration refines until each error is at most max(absolute, relative * |value|), or at round-off.
struct Tolerance {
    double relative = 1e-8;
    double absolute = 0;
    std::int64_t max_evaluations = 10'000'000;
};

template <class T>
struct Estimate {
    T value;
    T error;
    std::int64_t evaluations;
};

/// The Error of adaptive integration that ran out of evaluations.
class ToleranceError : public Error {
public:
    ToleranceError(const std::string &message, Estimate<std::vector<double>> best)
        : Error(Status::tolerance, message), best_(std::make_shared<Estimate<std::vector<double>>>(std::move(best))) {}
    /// What was reached, with the values in a row.
    const Estimate<std::vector<double>> &best() const noexcept { return *best_; }

private:
    std::shared_ptr<const Estimate<std::vector<double>>> best_;
};

namespace detail {

template <class F>
using returned_t = std::decay_t<decltype(call_with_cell(std::declval<F &>(), 0, PointView()))>;

template <class F>
using integral_t = std::conditional_t<std::is_arithmetic_v<returned_t<F>>, double, returned_t<F>>;

template <class T>
constexpr std::int32_t doubles_in() {
    static_assert(std::is_same_v<scalar_t<T>, double>,
                  "an integrand returns a number or a fixed count of doubles; in Eigen, eval() it");
    constexpr std::size_t bytes = sizeof(T);
    return bytes / sizeof(double);
}

template <class T>
double *doubles_of(T *values) noexcept {
    return reinterpret_cast<double *>(values);
}

/// From a callable that returns its values to one that fills them.
template <class F>
auto filling(F &f) noexcept {
    return [&f](PointView x, Span<double> values, std::int32_t cell) {
        const auto value = static_cast<integral_t<F>>(call_with_cell(f, cell, x));
        std::memcpy(values.data(), static_cast<const void *>(&value), sizeof value);
    };
}

/// Gives `call` the library's kind of integrand, and its `user`.
template <class F, class Call>
void with_integrand(F &&f, Call &&call) {
    struct Context {
        F &f;
        Relay relay;
    } context{f, {}};
    const sbc_integrand at_points = [](std::int32_t dim, std::int32_t n, const double *x, std::int32_t n_values,
                                       double *values, std::int32_t cell, void *user) {
        Context &own = *static_cast<Context *>(user);
        return own.relay.guard(cell, [&] {
            const std::size_t d = size_of(dim), width = size_of(n_values);
            for (std::size_t p = 0; p < size_of(n); p++)
                call_with_cell(own.f, cell, PointView(x + p * d, d), Span<double>(values + p * width, width));
        });
    };
    check(call(at_points, &context), &context.relay);
}

template <class F>
void integrate_into(double *result, const Region &region, std::int32_t n, F &&f, const Options &options) {
    with_integrand(
        f, [&](sbc_integrand g, void *user) { return sbc_integrate(region.get(), options.get(), g, user, n, result); });
}

template <class F>
void integrate_into(double *results, const Mesh &mesh, Range cells, std::int32_t n, F &&f, const Options &options) {
    with_integrand(f, [&](sbc_integrand g, void *user) {
        return sbc_mesh_integrate(mesh.get(), cells.first, cells.count, options.get(), g, user, n, results);
    });
}

/// Gives the number of evaluations.
template <class F>
std::int64_t adapt_into(double *value, double *error, const Region &region, std::int32_t n, F &&f, Tolerance goal,
                        const Options &options) {
    std::int64_t count = -1;
    with_integrand(f, [&](sbc_integrand g, void *user) {
        const sbc_status status = sbc_integrate_adaptive(region.get(), options.get(), g, user, n, goal.relative,
                                                         goal.absolute, goal.max_evaluations, value, error, &count);
        if (status == SBC_ERR_TOLERANCE && count >= 0)
            throw ToleranceError(sbc_last_error(), {{value, value + n}, {error, error + n}, count});
        return status;
    });
    return count;
}

}  // namespace detail

template <class F, class T = detail::integral_t<F>>
T integrate(const Region &region, F &&f, const Options &options = {}) {
    T result{};
    detail::integrate_into(detail::doubles_of(&result), region, detail::doubles_in<T>(), detail::filling(f), options);
    return result;
}

template <class F>
std::vector<double> integrate(const Region &region, int n_values, F &&f, const Options &options = {}) {
    std::vector<double> result(detail::size_of(n_values));
    detail::integrate_into(result.data(), region, n_values, f, options);
    return result;
}

/// An integral for each cell.
template <class F, class T = detail::integral_t<F>>
std::vector<T> integrate(const Mesh &mesh, Range cells, F &&f, const Options &options = {}) {
    std::vector<T> results(detail::size_of(std::min(cells.count, mesh.cells().count)));
    detail::integrate_into(detail::doubles_of(results.data()), mesh, cells, detail::doubles_in<T>(), detail::filling(f),
                           options);
    return results;
}

template <class F, class T = detail::integral_t<F>>
std::vector<T> integrate(const Mesh &mesh, F &&f, const Options &options = {}) {
    return sbc::integrate(mesh, mesh.cells(), f, options);
}

/// Each cell's values in turn.
template <class F>
std::vector<double> integrate(const Mesh &mesh, Range cells, int n_values, F &&f, const Options &options = {}) {
    std::vector<double> results(detail::size_of(std::min(cells.count, mesh.cells().count)) * detail::size_of(n_values));
    detail::integrate_into(results.data(), mesh, cells, n_values, f, options);
    return results;
}

/// Of the options, only the singular ones count.
template <class F, class T = detail::integral_t<F>>
Estimate<T> integrate_adaptive(const Region &region, F &&f, Tolerance tolerance = {}, const Options &options = {}) {
    Estimate<T> result{};
    result.evaluations = detail::adapt_into(detail::doubles_of(&result.value), detail::doubles_of(&result.error),
                                            region, detail::doubles_in<T>(), detail::filling(f), tolerance, options);
    return result;
}

template <class F>
Estimate<std::vector<double>> integrate_adaptive(const Region &region, int n_values, F &&f, Tolerance tolerance = {},
                                                 const Options &options = {}) {
    std::vector<double> value(detail::size_of(n_values)), error(value.size());
    const std::int64_t count = detail::adapt_into(value.data(), error.data(), region, n_values, f, tolerance, options);
    return {std::move(value), std::move(error), count};
}

}  // namespace sbc

#endif
