// Gauss rules on [0, 1], the order of monomials, and the version.
#ifndef SBC_REFERENCE_HPP
#define SBC_REFERENCE_HPP

#include "input.hpp"

namespace sbc {

/// "major.minor.patch"
inline const char *version() noexcept { return sbc_version(); }

struct GaussRule {
    std::vector<double> nodes;
    std::vector<double> weights;
};

namespace detail {

/// The library's limits. A call past one gets no room, and is refused before gigabytes have been cleared for it.
inline constexpr std::int64_t highest_order = 1024, most_monomials = 1 << 22;

inline GaussRule room_for(std::int32_t n) {
    const std::size_t size = n > highest_order ? 0 : size_of(n);
    return {std::vector<double>(size), std::vector<double>(size)};
}

/// 0 where the call that was to fill the array will refuse the degree, with its own status.
inline std::size_t room_for_monomials(std::int32_t dim, std::int32_t degree) noexcept {
    const std::int64_t count = sbc_monomial_count(dim, degree);
    return count > most_monomials ? 0 : size_of(count);
}

inline std::size_t unless_negative(std::int64_t number) {
    if (number < 0) fail(SBC_ERR_ARGUMENT, nullptr);
    return size_of(number);
}

}  // namespace detail

/// For the weight t^power. Power 0 is Gauss-Legendre.
inline GaussRule gauss_jacobi(int n, double power = 0) {
    GaussRule rule = detail::room_for(n);
    detail::check(sbc_gauss_jacobi(n, power, rule.nodes.data(), rule.weights.data()));
    return rule;
}

inline GaussRule gauss_lobatto(int n) {
    GaussRule rule = detail::room_for(n);
    detail::check(sbc_gauss_lobatto(n, rule.nodes.data(), rule.weights.data()));
    return rule;
}

inline std::size_t monomial_count(int dim, int degree) {
    return detail::unless_negative(sbc_monomial_count(dim, degree));
}

/// The order is graded: 1, x, y, z, xx, xy, xz, yy, yz, zz, xxx, ...
inline std::size_t monomial_index(const Indices &exponents) {
    return detail::unless_negative(
        sbc_monomial_index(detail::count_of(exponents.size(), "exponents"), exponents.data()));
}

/// Entry monomial * dim + axis.
inline std::vector<std::int32_t> monomial_exponents(int dim, int degree) {
    std::vector<std::int32_t> exponents(detail::room_for_monomials(dim, degree) * detail::size_of(dim));
    detail::check(sbc_monomial_exponents(dim, degree, exponents.data()));
    return exponents;
}

}  // namespace sbc

#endif
