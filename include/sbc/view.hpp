// Views of the library's arrays, and of the caller's arrays for results.
#ifndef SBC_VIEW_HPP
#define SBC_VIEW_HPP

#include <array>
#include <cstddef>
#include <iterator>
#include <type_traits>
#include <utility>

namespace sbc {

/// Numbers in a row that another owns, as in C++20's std::span.
template <class T>
class Span {
public:
    using value_type = std::remove_const_t<T>;

    constexpr Span() noexcept = default;
    constexpr Span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}

    constexpr T *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }
    constexpr bool empty() const noexcept { return size_ == 0; }
    constexpr T *begin() const noexcept { return data_; }
    constexpr T *end() const noexcept { return data_ + size_; }
    template <class Index>
    constexpr T &operator[](Index k) const noexcept {
        return data_[k];
    }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

/// The coordinates of one point, as a rule or a callback has them.
using PointView = Span<const double>;

/// A point that owns its coordinates, and needs no heap.
class Point {
public:
    using value_type = double;

    /// The origin, in at most 8 dimensions.
    explicit Point(std::size_t dim = 0) noexcept : size_(dim < x_.size() ? dim : x_.size()) {}

    double *data() noexcept { return x_.data(); }
    const double *data() const noexcept { return x_.data(); }
    std::size_t size() const noexcept { return size_; }
    const double *begin() const noexcept { return data(); }
    const double *end() const noexcept { return data() + size_; }
    template <class Index>
    double &operator[](Index k) noexcept {
        return data()[k];
    }
    template <class Index>
    double operator[](Index k) const noexcept {
        return data()[k];
    }
    operator PointView() const noexcept { return {data(), size_}; }

private:
    std::array<double, 8> x_{};
    std::size_t size_;
};

namespace detail {

/// Walks a copy of a view by its operator[], so it may outlive the view. Every end is equal, so it costs nothing to
/// make.
template <class View>
class Iterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = decltype(std::declval<const View &>()[0]);
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = value_type;

    Iterator() noexcept = default;
    Iterator(const View &view, std::size_t at) noexcept : view_(view), at_(at) {}

    value_type operator*() const noexcept { return view_[at_]; }
    Iterator &operator++() noexcept { return ++at_, *this; }
    Iterator operator++(int) noexcept { return {view_, at_++}; }
    bool operator==(const Iterator &other) const noexcept { return left() == other.left(); }
    bool operator!=(const Iterator &other) const noexcept { return left() != other.left(); }

private:
    std::size_t left() const noexcept { return view_.size() - at_; }

    View view_;
    std::size_t at_ = 0;
};

}  // namespace detail

/// Points or normals, one after another. For Eigen: Map<const MatrixXd>(points.data(), points.dim(), points.size()).
class Points {
public:
    Points() noexcept = default;
    Points(const double *data, std::size_t dim, std::size_t size) noexcept : data_(data), dim_(dim), size_(size) {}

    const double *data() const noexcept { return data_; }
    std::size_t dim() const noexcept { return dim_; }
    /// The number of points.
    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    detail::Iterator<Points> begin() const noexcept;
    detail::Iterator<Points> end() const noexcept;
    template <class Index>
    PointView operator[](Index k) const noexcept {
        return {data_ + static_cast<std::size_t>(k) * dim_, dim_};
    }

private:
    const double *data_ = nullptr;
    std::size_t dim_ = 0, size_ = 0;
};

inline detail::Iterator<Points> Points::begin() const noexcept { return {*this, 0}; }
inline detail::Iterator<Points> Points::end() const noexcept { return {}; }

}  // namespace sbc

#endif
