// One particle, and the roll that every kind of quad shares.
#pragma once

#include "../vfx.hpp"

namespace vfx {

/// A particle in world space.
struct Sprite {
    VFX_RANGE(-10, 10) float3 center = float3(0.0f);
    VFX_RANGE(-5, 5) float3 velocity = float3(0.0f);
    /// A negative component mirrors the quad.
    VFX_RANGE(-4, 4) float3 size = float3(1.0f);
    /// Radians, clockwise as seen from the front.
    VFX_RANGE(-3.14159f, 3.14159f) float rotation = 0.0f;
};

/// Turns p about z, from y toward x.
inline float3 roll_clockwise(float3 p, float angle) {
    const float sine = sin(angle);
    const float cosine = cos(angle);
    return float3(p.x * cosine + p.y * sine, p.y * cosine - p.x * sine, p.z);
}

} // namespace vfx
