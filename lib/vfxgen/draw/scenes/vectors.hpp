// The language's vector maths, for use inside this folder.
#pragma once

#include "vfxgen/draw/scenes/viewpoint.hpp"
#include "vfxgen/support/random.hpp"

#include <vfx/vfx.hpp>

#include <numbers>

namespace vfxgen::scenes {

using vfx::float2;
using vfx::float3;
using vfx::float4;

inline constexpr float full_turn = 2 * std::numbers::pi_v<float>;

inline float3 to_vector(const Float3& v) { return {v[0], v[1], v[2]}; }
inline float4 to_vector(const Float4& v) { return {v[0], v[1], v[2], v[3]}; }
inline Float3 to_array(const float3& v) { return {v.x, v.y, v.z}; }
inline Float4 to_array(const float4& v) { return {v.x, v.y, v.z, v.w}; }
inline Float4 to_array(const float3& v, float w) { return {v.x, v.y, v.z, w}; }

inline float pick(Random& random, float lo = 0, float hi = 1) { return static_cast<float>(random.between(lo, hi)); }

/// Braces fix the order of the draws, which compilers otherwise choose.
inline float3 pick3(Random& random, float lo, float hi) {
    return float3{pick(random, lo, hi), pick(random, lo, hi), pick(random, lo, hi)};
}

/// Half the height that the camera sees at its target.
float half_view_height(const Viewpoint& viewpoint);

/// The middle of a texel, from 0 to 1.
inline float2 texel_center(std::uint32_t x, std::uint32_t y, std::uint32_t side) {
    return (float2(x, y) + 0.5F) / static_cast<float>(side);
}

} // namespace vfxgen::scenes
