// Unity's stretched billboards. The freeform mathematics follows Patrick Walton's derivation.
#pragma once

#include "basis.hpp"
#include "sprite.hpp"
#include "view.hpp"

namespace vfx {

/// The settings of Unity's Stretched Billboard mode, with Unity's defaults.
struct Stretch {
    /// Length per unit of size.y.
    VFX_RANGE(0, 8) float length_scale = 2.0f;
    /// Length per unit of speed.
    VFX_RANGE(0, 2) float velocity_scale = 0.0f;
    /// How much of the camera's velocity is taken from the particle's.
    VFX_RANGE(0, 1) float camera_scale = 0.0f;
    /// Stretches a quad that faces the camera, so that it does not turn thin when seen head on.
    bool freeform = false;
    /// Freeform only: u follows the motion, not the camera's right.
    bool rotate_with_stretch = true;
    /// Freeform only: moves the quad, in units of (size.x, size.y, size.x).
    float3 pivot = float3(0.0f);
};

/// The frame of a freeform quad before it is stretched: x is along u, y along v, and z is the view ray.
/// With rotation x points along the axis, unless that is zero or parallel to the ray.
inline Basis freeform_frame(float3 ray, float3 camera_up, float3 axis, bool rotate_with_stretch) {
    const float3 across = cross(ray, axis);
    const float across_squared = dot(across, across);
    if (rotate_with_stretch && across_squared > detail::parallel_sine_squared) {
        const float3 y = across * rsqrt(across_squared);
        return Basis{cross(y, ray), y, ray};
    }
    return look_basis(ray, camera_up);
}

/// Unity's freeform stretching, for a particle at the origin that is stretched along z. Corners are +-x/2 +- y/2.
/// A camera at the origin looks along +z. One on the z axis ignores rotate_with_stretch.
/// An up parallel to the view becomes +Y, or +Z near the poles. A size or length_scale of 0 gives the limit from above.
inline Basis freeform_stretch(VFX_RANGE(-20, 20) float3 camera, VFX_UNIT float3 camera_up, VFX_RANGE(0, 4) float size,
                              VFX_RANGE(0, 8) float length_scale, bool rotate_with_stretch) {
    const float3 ray = normalize_or(-camera, float3(0.0f, 0.0f, 1.0f));
    const float3 axis = float3(0.0f, 0.0f, length_scale < 0.0f ? -1.0f : 1.0f);
    const Basis frame = freeform_frame(ray, camera_up, axis, rotate_with_stretch);
    const float stretched = size * length_scale;
    const float3 radii = float3(size, size, stretched);
    // A normal scales by the cofactors, which need no division by length_scale.
    return Basis{frame.y * radii, frame.x * radii, ray * (size * float3(stretched, stretched, size))};
}

/// From the centre to a corner of a classic quad, which trails behind the particle.
inline float3 classic_offset(const Sprite& sprite, const View& view, const Stretch& stretch, float3 velocity,
                             float2 uv) {
    const float3 direction = normalize_or(velocity, -view.right);
    const float trail = sprite.size.y * stretch.length_scale + dot(velocity, direction) * stretch.velocity_scale;
    float3 side = cross(trail < 0.0f ? -direction : direction, view_ray(view, sprite.center));
    side -= view.forward * dot(side, view.forward);
    const float side_squared = dot(side, side);
    const float3 across = side_squared > detail::parallel_sine_squared ? side * rsqrt(side_squared) : view.up;
    return (uv.y - 0.5f) * sprite.size.x * across - uv.x * trail * direction;
}

/// From the centre to a corner of a freeform quad.
inline float3 freeform_offset(const Sprite& sprite, const View& view, const Stretch& stretch, float3 velocity,
                              float2 uv) {
    // At rest the direction is zero, which turns off both the rotation and the stretch.
    const float3 direction = normalize_or(velocity, float3(0.0f));
    const Basis frame = freeform_frame(view_ray(view, sprite.center), view.up, -direction, stretch.rotate_with_stretch);
    const float3 corner = (float3(uv - 0.5f, 0.0f) + stretch.pivot) * sprite.size.xyx;
    const float3 offset = from_basis(frame, roll_clockwise(corner, sprite.rotation));
    float scale = stretch.length_scale;
    if (abs(sprite.size.y) > 1e-6f) {
        scale += dot(velocity, direction) * stretch.velocity_scale / sprite.size.y;
    }
    return offset + direction * (dot(offset, direction) * (scale - 1.0f));
}

/// The world position of a corner of a stretched particle. u runs from the head to the tail.
/// Classic: at rest the quad trails along view.right; moving along the view ray, its width lies along view.up.
/// Freeform: at rest the quad is not stretched; with a size.y within 1e-6 of 0, velocity_scale is ignored.
inline float3 stretched_corner(const Sprite& sprite, const View& view, const Stretch& stretch,
                               VFX_RANGE(0, 1) float2 uv) {
    const float3 velocity = sprite.velocity - stretch.camera_scale * view.velocity;
    if (stretch.freeform) {
        return sprite.center + freeform_offset(sprite, view, stretch, velocity, uv);
    }
    return sprite.center + classic_offset(sprite, view, stretch, velocity, uv);
}

} // namespace vfx
