// The flags and the standard elements.
#ifndef SBC_CONSTANTS_HPP
#define SBC_CONSTANTS_HPP

#include "error.hpp"

namespace sbc {

/// To be or-ed.
enum class Flags : std::int32_t {
    none = 0,
    one_based = SBC_ONE_BASED,  ///< Vertices, faces and cells count from 1, also in later calls and in messages.
    as_given = SBC_AS_GIVEN,    ///< Trust orientation and closure.
    reversed = SBC_REVERSED,    ///< This patch's own normal points into the region.
    skip_bad = SBC_SKIP_BAD,    ///< A mesh's cell that would be refused becomes empty.
};

constexpr Flags operator|(Flags a, Flags b) noexcept {
    return static_cast<Flags>(static_cast<std::int32_t>(a) | static_cast<std::int32_t>(b));
}

/// The numbers are VTK's cell types.
enum class Shape : std::int32_t {
    triangle = SBC_TRIANGLE,
    quadrilateral = SBC_QUADRILATERAL,
    tetrahedron = SBC_TETRAHEDRON,
    hexahedron = SBC_HEXAHEDRON,
    wedge = SBC_WEDGE,
    pyramid = SBC_PYRAMID,
};

namespace detail {

template <class Enum>
constexpr std::int32_t number(Enum value) noexcept {
    return static_cast<std::int32_t>(value);
}

constexpr std::int32_t base_of(Flags flags) noexcept { return number(flags) & SBC_ONE_BASED ? 1 : 0; }

constexpr std::int32_t with_base(Flags flags) noexcept { return number(flags) | (base_of(flags) ? 0 : SBC_ZERO_BASED); }

struct Topology {
    std::int32_t dim;
    std::size_t corners;
};

inline Topology topology(Shape shape) {
    switch (shape) {
        case Shape::triangle:
            return {2, 3};
        case Shape::quadrilateral:
            return {2, 4};
        case Shape::tetrahedron:
            return {3, 4};
        case Shape::hexahedron:
            return {3, 8};
        case Shape::wedge:
            return {3, 6};
        case Shape::pyramid:
            return {3, 5};
    }
    refuse("shape", "it is not one of sbc::Shape");
}

}  // namespace detail
}  // namespace sbc

#endif
