// The uniform blocks that an engine fills, and the way to clip space.
#pragma once

#include "view.hpp"

namespace vfx {

/// The camera of the current draw.
struct VFX_PROVIDED(camera) Camera {
    /// World to clip space.
    float4x4 view_projection;
    View view;
    /// The target's width and height in pixels.
    VFX_RANGE(1, 4096) float2 size = float2(1.0f);
    VFX_RANGE(0.1f, 1) float near_plane = 0.3f;
    VFX_RANGE(10, 1000) float far_plane = 100.0f;
    /// Whether the depth buffer holds 1 at the near plane.
    bool reversed_z = false;
    /// Seconds.
    VFX_RANGE(0, 10) float time = 0.0f;
};

/// Where the mesh of the current draw stands.
struct VFX_PROVIDED(object) Object {
    float4x4 to_world;
    float4x4 to_object;
};

inline float4 to_clip(Camera camera, float3 world) { return mul(camera.view_projection, float4(world, 1.0f)); }

inline float3 transform_point(float4x4 transform, float3 p) { return mul(transform, float4(p, 1.0f)).xyz; }
inline float3 transform_direction(float4x4 transform, float3 v) { return mul(transform, float4(v, 0.0f)).xyz; }

/// An object's normal in the world, right under any scale.
inline float3 world_normal(Object object, float3 normal) {
    return normalize_or(mul(float4(normal, 0.0f), object.to_object).xyz, float3(0.0f, 1.0f, 0.0f));
}

/// A normal after a transform whose inverse is not at hand, such as an instance's. It is right under any scale.
/// When the transform flattens the surface to a line, it is +Y.
inline float3 transform_normal(float3x3 transform, VFX_UNIT float3 normal) {
    // The cofactors are the inverse transpose times the determinant.
    const float3x3 cofactors = float3x3(cross(transform[1], transform[2]), cross(transform[2], transform[0]),
                                        cross(transform[0], transform[1]));
    const float3 turned = mul(cofactors, normal);
    return normalize_or(dot(transform[0], cofactors[0]) < 0.0f ? -turned : turned, float3(0.0f, 1.0f, 0.0f));
}

/// The distance of a position in front of the camera's plane.
inline float view_depth(View view, float3 world) { return dot(world - view.position, view.forward); }

} // namespace vfx
