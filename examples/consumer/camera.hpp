#pragma once

#include "canvas.hpp"

#include <vfx/vfx.hpp>

/// A camera that looks along +z. Clip space has y up and z from 0 to w.
template <class Camera> Camera make_camera() {
    using vfx::float2, vfx::float3, vfx::float4;
    Camera camera{};
    camera.size = float2(vfx::uint2(Canvas::size.width, Canvas::size.height));
    camera.view.position = float3(0.0f, 1.5f, -8.0f);
    const float3 eye = camera.view.position;
    const float zoom_y = 3.4f;
    const float zoom_x = zoom_y * camera.size.y / camera.size.x;
    const float depth = camera.far_plane / (camera.far_plane - camera.near_plane);
    camera.view_projection = vfx::float4x4(float4(zoom_x, 0.0f, 0.0f, -zoom_x * eye.x), //
                                           float4(0.0f, zoom_y, 0.0f, -zoom_y * eye.y),
                                           float4(0.0f, 0.0f, depth, -depth * (eye.z + camera.near_plane)),
                                           float4(0.0f, 0.0f, 1.0f, -eye.z));
    return camera;
}
