// Smooth noise on the integer lattice. The lattice's values are bit-exact; the blend between them is rounded.
#pragma once

#include "hash.hpp"

namespace vfx {
namespace detail {

// Floats this large have no fraction left, and much larger ones do not fit an int.
inline constexpr float lattice_limit = 16777216.0f;

struct LatticeCorner {
    uint3 key;
    float3 offset; // From the corner to the point.
    float weight;
};

// One of the eight corners of the cell that holds p. The quintic weight has no slope or curvature at a cell's walls.
inline LatticeCorner lattice_corner(float3 p, uint corner) {
    const float3 bounded = clamp(p, -lattice_limit, lattice_limit);
    const float3 cell = floor(bounded);
    const float3 t = bounded - cell;
    const float3 eased = t * t * t * (t * (t * 6.0f - 15.0f) + 10.0f);
    const uint3 side = uint3(corner, corner >> 1u, corner >> 2u) & 1u;
    const float3 weights = select(side == 1u, eased, 1.0f - eased);
    return {asuint(int3(cell)) + side, t - float3(side), weights.x * weights.y * weights.z};
}

} // namespace detail

/// Noise in [0, 1]. At whole coordinates it is exactly their hash_float. It is constant beyond 2^24.
inline float value_noise(VFX_RANGE(-8, 8) float3 p) {
    float sum = 0.0f;
    for (uint i = 0; i < 8u; ++i) {
        const detail::LatticeCorner corner = detail::lattice_corner(p, i);
        sum += corner.weight * hash_float(corner.key);
    }
    return saturate(sum);
}

/// Noise in [-1, 1] with a random slope, and the value 0, at whole coordinates. It is constant beyond 2^24.
inline float gradient_noise(VFX_RANGE(-8, 8) float3 p) {
    float sum = 0.0f;
    for (uint i = 0; i < 8u; ++i) {
        const detail::LatticeCorner corner = detail::lattice_corner(p, i);
        sum += corner.weight * dot(2.0f * hash_float3(corner.key) - 1.0f, corner.offset);
    }
    // The sum reaches 1.5 only in the middle of a cell whose eight slopes all point there.
    return sum * (2.0f / 3.0f);
}

} // namespace vfx
