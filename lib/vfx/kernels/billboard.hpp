// Quads that turn with the camera, the world, the emitter or the motion.
#pragma once

#include "basis.hpp"
#include "sprite.hpp"
#include "view.hpp"

namespace vfx {

/// Unity's billboard modes and render alignments.
enum class Alignment {
    /// Parallel to the view plane.
    view,
    /// Square to the ray from the camera.
    facing,
    /// Flat on the ground and seen from above: u along +X, v along +Z.
    horizontal,
    /// Upright, and turned about Y toward the camera.
    vertical,
    /// u along +X, v along +Y.
    world,
    /// Along the emitter's axes.
    local,
    /// Square to the velocity, and seen from behind.
    velocity,
};

/// How a particle becomes a quad.
struct Billboard {
    Alignment alignment = Alignment::view;
    /// Moves the quad away from the point that it rolls about, in units of its size.
    float3 pivot = float3(0.0f);
    /// Flips mirror the picture and leave the quad where it is.
    bool flip_u = false;
    bool flip_v = false;
    /// When false, view and facing quads stay level as the camera rolls.
    bool allow_roll = true;
    /// The emitter's axes, for local alignment. They are made orthogonal, so a scaled parent cannot shear the quad.
    VFX_UNIT float3 emitter_up = float3(0.0f, 1.0f, 0.0f);
    VFX_UNIT float3 emitter_forward = float3(0.0f, 0.0f, 1.0f);
};

/// An orthonormal frame with z toward the camera: vertical = 1 faces it, and 0 stays upright like grass.
/// With no direction left, as when upright with the camera straight above, it is the world's axes.
inline Basis billboard_basis(VFX_RANGE(-20, 20) float3 to_camera, VFX_RANGE(0, 1) float vertical) {
    const float3 z = normalize_or(float3(to_camera.x, vertical * to_camera.y, to_camera.z), float3(0.0f, 0.0f, 1.0f));
    const float3 x = normalize(level_side(z));
    return Basis{x, cross(z, x), z};
}

/// The frame of a billboard before it rolls: x is along u, y along v, and z points away from whoever sees its front.
inline Basis alignment_basis(Sprite sprite, View view, Billboard billboard) {
    const float3 world_x = float3(1.0f, 0.0f, 0.0f);
    const float3 world_y = float3(0.0f, 1.0f, 0.0f);
    const float3 world_z = float3(0.0f, 0.0f, 1.0f);
    switch (billboard.alignment) {
    case Alignment::view:
        return billboard.allow_roll ? Basis{view.right, view.up, view.forward} : look_basis(view.forward, world_y);
    case Alignment::facing: return look_basis(view_ray(view, sprite.center), billboard.allow_roll ? view.up : world_y);
    case Alignment::horizontal: return Basis{world_x, world_z, -world_y};
    case Alignment::vertical:
        return billboard_basis(view.orthographic ? view.forward : sprite.center - view.position, 0.0f);
    case Alignment::local: return look_basis(billboard.emitter_forward, billboard.emitter_up);
    case Alignment::velocity: return look_basis(normalize_or(sprite.velocity, world_z), world_y);
    case Alignment::world: break;
    }
    return Basis{world_x, world_y, world_z};
}

/// The world position of a corner of a billboard.
/// A vertical quad straight below or above the camera, and a velocity-aligned one at rest, take world alignment.
/// A facing quad at the camera is parallel to the view plane. An up along the normal becomes +Y, or +Z near the poles.
inline float3 billboard_corner(Sprite sprite, View view, Billboard billboard, VFX_RANGE(0, 1) float2 uv) {
    const float u = billboard.flip_u ? 0.5f - uv.x : uv.x - 0.5f;
    const float v = billboard.flip_v ? 0.5f - uv.y : uv.y - 0.5f;
    // Scaling after the roll would shear the quad.
    const float3 corner = roll_clockwise((float3(u, v, 0.0f) + billboard.pivot) * sprite.size, sprite.rotation);
    return sprite.center + from_basis(alignment_basis(sprite, view, billboard), corner);
}

} // namespace vfx
