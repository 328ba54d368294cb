// What generated host code needs to move values to and from GPU memory.
#pragma once

#include "array.hpp"
#include "math/intrinsics.hpp"
#include "math/matrix.hpp"

namespace vfx::host {

enum class Format { float1, float2, float3, float4, uint1 };
enum class Rate { vertex, instance };

/// One input of a vertex stage. `offset` is in bytes, within the vertex or the instance.
struct Attribute {
    const char* semantic;
    uint semantic_index;
    uint location;
    Format format;
    Rate rate;
    uint offset;
};

/// RGBA in 8 bits each, with red in the lowest.
constexpr uint pack_color(float4 color) {
    const uint4 bytes = uint4(saturate(color) * 255.0f + 0.5f);
    return bytes.x | bytes.y << 8U | bytes.z << 16U | bytes.w << 24U;
}

/// Copies the components that both have: memory holds a bool as a uint, and pads the vectors of an array to four.
template <detail::operand To, detail::operand From> constexpr void copy(To& to, const From& from) {
    using Element = detail::element<To>;
    constexpr int to_width = detail::shape<To>::width;
    constexpr int from_width = detail::shape<From>::width;
    if constexpr (to_width == 1 && from_width == 1) {
        to = static_cast<Element>(from);
    } else if constexpr (to_width == 1) {
        to = static_cast<Element>(from[0]);
    } else if constexpr (from_width == 1) {
        to[0] = static_cast<Element>(from);
    } else {
        for (int i = 0; i < to_width && i < from_width; ++i) {
            to[i] = static_cast<Element>(from[i]);
        }
    }
}

/// Memory holds a matrix by columns.
template <int R, int C, int Room> constexpr void copy(array<vector<float, Room>, C>& to, const matrix<R, C>& from) {
    for (int i = 0; i < R * C; ++i) {
        to[i % C][i / C] = from[i / C][i % C];
    }
}

template <int R, int C, int Room> constexpr void copy(matrix<R, C>& to, const array<vector<float, Room>, C>& from) {
    for (int i = 0; i < R * C; ++i) {
        to[i / C][i % C] = from[i % C][i / C];
    }
}

} // namespace vfx::host
