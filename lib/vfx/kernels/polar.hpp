// Coordinates around a centre, for rings, portals and swirls. <vfx/kernels.hpp> does not include this.
#pragma once

#include <vfx/vfx.hpp>

namespace vfx {

/// x is twice the distance from the centre, so 1 at the edge of a quad. y is the angle from +u toward +v, in turns
/// from 0 to 1; it is 0 at the centre. It jumps on the way along +u, so sample there with sample_grad or sample_level.
inline float2 to_polar(VFX_RANGE(0, 1) float2 uv, VFX_RANGE(0, 1) float2 center) {
    const float2 offset = uv - center;
    const float radius = length(offset);
    // With the side taken from y's sign, the jump does not hang on how a GPU treats -0.
    const float turns = radius > 1e-15f ? atan2(abs(offset.y), offset.x) * 0.15915494f : 0.0f;
    return float2(2.0f * radius, offset.y < 0.0f ? 1.0f - abs(turns) : abs(turns));
}

inline float2 from_polar(VFX_RANGE(0, 1) float2 polar, VFX_RANGE(0, 1) float2 center) {
    // GPUs promise sin and cos only within half a turn of 0.
    const float angle = (polar.y - round(polar.y)) * 6.2831853f;
    return center + 0.5f * polar.x * float2(cos(angle), sin(angle));
}

/// Turns uv about the centre, by `turns` at the edge of a quad and not at all in the middle.
inline float2 twirl(VFX_RANGE(0, 1) float2 uv, VFX_RANGE(0, 1) float2 center, VFX_RANGE(-2, 2) float turns) {
    const float2 offset = uv - center;
    const float2 turn = from_polar(float2(2.0f, 2.0f * length(offset) * turns), float2(0.0f));
    return center + float2(offset.x * turn.x - offset.y * turn.y, offset.x * turn.y + offset.y * turn.x);
}

} // namespace vfx
