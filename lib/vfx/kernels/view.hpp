// The camera, as the kernels see it.
#pragma once

#include "basis.hpp"

namespace vfx {

/// A camera in world space. As in Unity, cross(right, up) is forward.
struct View {
    VFX_RANGE(-20, 20) float3 position = float3(0.0f);
    VFX_UNIT float3 right = float3(1.0f, 0.0f, 0.0f);
    VFX_UNIT float3 up = float3(0.0f, 1.0f, 0.0f);
    VFX_UNIT float3 forward = float3(0.0f, 0.0f, 1.0f);
    VFX_RANGE(-5, 5) float3 velocity = float3(0.0f);
    bool orthographic = false;
};

/// The unit direction in which the camera sees a position.
/// It is view.forward when the camera is orthographic or at that position.
inline float3 view_ray(View view, float3 position) {
    return view.orthographic ? view.forward : normalize_or(position - view.position, view.forward);
}

} // namespace vfx
