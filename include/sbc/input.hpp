// From the caller's ranges to the arrays that the library reads, whose lengths it cannot check.
#ifndef SBC_INPUT_HPP
#define SBC_INPUT_HPP

#include <complex>
#include <initializer_list>
#include <tuple>
#include <vector>

#include "error.hpp"
#include "view.hpp"

namespace sbc {
namespace detail {

/// `type` is the number of which a T is a fixed count, with nothing else in it, or void.
template <class T, class = void>
struct Scalar {
    using type = void;
};
template <class T>
using scalar_t = typename Scalar<std::remove_cv_t<T>>::type;

template <class T>
struct Scalar<T, std::enable_if_t<std::is_arithmetic_v<T>>> {
    using type = T;
};
template <class T, std::size_t n>
struct Scalar<T[n]> : Scalar<std::remove_cv_t<T>> {};
template <class T, std::size_t n>
struct Scalar<std::array<T, n>> : Scalar<std::remove_cv_t<T>> {};
template <class T>
struct Scalar<std::complex<T>> : Scalar<T> {};

/// Eigen's vectors and matrices of a fixed size, but not its maps or expressions.
template <class T>
struct Scalar<T, std::enable_if_t<std::is_same_v<T, typename T::PlainObject> && (T::SizeAtCompileTime > 0)>>
    : Scalar<typename T::Scalar> {};

template <class T, class = void>
inline constexpr bool is_tuple_like = false;
template <class T>
inline constexpr bool is_tuple_like<T, std::void_t<decltype(std::tuple_size<T>::value)>> = true;

template <class T, bool = std::is_class_v<T> && !is_tuple_like<T>>
struct Aggregate {};
template <class T>
struct Aggregate<T, true> : std::enable_if<std::is_aggregate_v<T> && sizeof(T) % sizeof(double) == 0, T> {};

template <class T, std::size_t... k>
auto of_doubles(std::index_sequence<k...>) -> decltype(void(T{(void(k), std::declval<double>())...}));

/// The caller's struct { double x, y, z; }.
template <class T>
struct Scalar<T, decltype(of_doubles<typename Aggregate<T>::type>(
                     std::make_index_sequence<sizeof(T) / sizeof(double)>()))> {
    using type = double;
};

template <class Range>
using element_t = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>;

template <class Range, class = void>
inline constexpr bool has_strides = false;
template <class Range>
inline constexpr bool has_strides<Range, std::void_t<decltype(std::declval<Range &>().outerStride())>> = true;

template <class Range, class = void>
inline constexpr bool has_rows = false;
template <class Range>
inline constexpr bool has_rows<Range, std::void_t<decltype(std::size(*std::begin(std::declval<Range &>())))>> = true;

template <class Range>
constexpr bool is_nested() {
    if constexpr (has_strides<Range>) {
        return !Range::IsVectorAtCompileTime;
    } else {
        return has_rows<const Range>;
    }
}

/// Reals are no vertex numbers.
template <class From, class To>
inline constexpr bool converts =
    std::is_integral_v<From> || (std::is_floating_point_v<From> && std::is_floating_point_v<To>);

/// The numbers in each row of a range, or 0 if it is flat.
template <class Range>
std::size_t width_of(const Range &range) {
    if constexpr (has_strides<Range>) {
        const auto inner = range.innerSize(), outer = range.outerSize();
        if ((inner > 1 && range.innerStride() != 1) || (outer > 1 && range.outerStride() != inner))
            refuse("an Eigen block", "it is not contiguous, so pass its eval()");
        return Range::IsVectorAtCompileTime ? 0 : size_of(inner);
    } else {
        using Element = element_t<const Range>;
        return std::is_arithmetic_v<Element> ? 0 : sizeof(Element) / sizeof(scalar_t<Element>);
    }
}

}  // namespace detail

/// An argument that takes a braced list, or a contiguous range of numbers or of rows of them: std::vector<double>,
/// double[8][3], std::vector<std::array<double, 3>>, a vector of structs of doubles, or an Eigen matrix whose points
/// are contiguous. It borrows a range of T, and converts any other.
template <class T>
class Input {
public:
    Input() noexcept = default;
    Input(Points points) noexcept : Input(points.data(), points.size() * points.dim(), points.dim()) {}
    Input(std::initializer_list<T> numbers) noexcept : Input(numbers.begin(), numbers.size(), 0) {}
    Input(std::initializer_list<std::initializer_list<T>> rows) : width_(rows.size() ? rows.begin()->size() : 0) {
        for (const auto &row : rows) {
            if (row.size() != width_)
                detail::refuse("a braced list", "its rows have # and # numbers", width_, row.size());
            converted_.insert(converted_.end(), row.begin(), row.end());
        }
        size_ = converted_.size();
    }
    template <class Range, class Element = detail::element_t<const Range>, class Number = detail::scalar_t<Element>,
              class = std::enable_if_t<detail::converts<Number, T>>>
    Input(const Range &range) : width_(detail::width_of(range)) {
        constexpr std::size_t bytes = sizeof(Element);
        size_ = static_cast<std::size_t>(std::size(range)) * (bytes / sizeof(Number));
        const auto *numbers = reinterpret_cast<const Number *>(std::data(range));
        if constexpr (std::is_same_v<Number, T>) {
            borrowed_ = numbers;
        } else {
            converted_.reserve(size_);
            for (std::size_t k = 0; k < size_; k++) converted_.push_back(narrowed(numbers[k]));
        }
    }

    const T *data() const noexcept { return converted_.empty() ? borrowed_ : converted_.data(); }
    /// The count of numbers.
    std::size_t size() const noexcept { return size_; }
    /// The numbers in a row, or 0 if the range is flat.
    std::size_t width() const noexcept { return width_; }

private:
    Input(const T *data, std::size_t size, std::size_t width) noexcept : borrowed_(data), size_(size), width_(width) {}

    template <class Number>
    static T narrowed(Number number) {
        const auto narrow = static_cast<T>(number);
        if constexpr (std::is_integral_v<T>)
            if (static_cast<Number>(narrow) != number || (narrow > 0) != (number > 0))
                detail::refuse("a list of integers", "one does not fit in 32 bits");
        return narrow;
    }

    const T *borrowed_ = nullptr;
    std::size_t size_ = 0, width_ = 0;
    std::vector<T> converted_;
};

using Reals = Input<double>;
using Indices = Input<std::int32_t>;

/// An argument that takes a list of lists, such as faces or cells. Lists(offsets, items) borrows two flat ranges, of
/// which the first starts at 0 or 1. Rows of one length are borrowed too, but get offsets; any others are copied.
class Lists {
public:
    explicit Lists(Indices offsets, Indices items) : offsets_(std::move(offsets)), items_(std::move(items)) {
        const std::size_t n = offsets_.size();
        if (n == 0 || detail::size_of(std::int64_t{offsets_.data()[n - 1]} - offsets_.data()[0]) > items_.size())
            detail::refuse("Lists", "the offsets must have an entry more than the lists, and span at most the # items",
                           items_.size());
    }
    Lists(std::initializer_list<std::initializer_list<std::int32_t>> rows) { pack(rows); }
    template <class Rows, class = std::enable_if_t<detail::is_nested<Rows>()>>
    Lists(const Rows &rows) {
        if constexpr (std::is_constructible_v<Indices, const Rows &>) {
            items_ = rows;
            own_offsets_.push_back(0);
            for (std::size_t k = items_.width(); k && k <= items_.size(); k += items_.width())
                own_offsets_.push_back(detail::count_of(k, "Lists"));
        } else {
            pack(rows);
        }
    }

    /// The number of lists.
    std::int32_t size() const {
        return detail::count_of((offsets_.size() ? offsets_.size() : own_offsets_.size()) - 1, "Lists");
    }
    const std::int32_t *offsets() const noexcept { return offsets_.size() ? offsets_.data() : own_offsets_.data(); }
    const std::int32_t *items() const noexcept { return own_items_.empty() ? items_.data() : own_items_.data(); }

private:
    template <class Rows>
    void pack(const Rows &rows) {
        own_offsets_.push_back(0);
        for (const auto &row : rows) {
            const Indices numbers = row;
            own_items_.insert(own_items_.end(), numbers.data(), numbers.data() + numbers.size());
            own_offsets_.push_back(detail::count_of(own_items_.size(), "Lists"));
        }
    }

    Indices offsets_, items_;
    std::vector<std::int32_t> own_offsets_, own_items_;
};

namespace detail {

/// How many points of a dimension the numbers are. Any dimension below 1 is for the library to refuse.
inline std::int32_t points_in(const Reals &x, std::int32_t dim, const char *name) {
    if (dim < 1) return 0;
    const std::size_t width = size_of(dim);
    if (x.width() && x.width() != width && x.size())
        refuse(name, "a point has # coordinates, but # are contiguous (in Eigen's default order, a point is a column)",
               width, x.width());
    if (x.size() % width) refuse(name, "# numbers are no whole points of # coordinates", x.size(), width);
    return count_of(x.size() / width, name);
}

template <class T>
const T *exactly(const Input<T> &numbers, std::size_t size, const char *name) {
    if (numbers.size() != size) refuse(name, "expected # numbers, not #", size, numbers.size());
    return numbers.data();
}

inline const double *exactly(const Reals &x, std::size_t n_points, std::int32_t dim, const char *name) {
    points_in(x, dim, name);
    return exactly(x, n_points * size_of(dim), name);
}

/// No numbers at all are NULL.
inline const double *if_any(const Reals &numbers, std::size_t size, const char *name) {
    return numbers.size() ? exactly(numbers, size, name) : nullptr;
}

/// A contiguous range of doubles, or of rows of them, that the library fills.
template <class Range>
double *output(Range &range, std::size_t size, const char *name) {
    static_assert(std::is_same_v<scalar_t<element_t<Range>>, double>, "results go into a contiguous range of doubles");
    exactly(Reals(range), size, name);
    return reinterpret_cast<double *>(std::data(range));
}

}  // namespace detail
}  // namespace sbc

#endif
