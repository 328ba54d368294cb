#include "vfxgen/draw/scenes/viewpoint.hpp"

#include "vfxgen/draw/scenes/vectors.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::scenes {

float half_view_height(const Viewpoint& viewpoint) {
    const float range = distance(to_vector(viewpoint.eye), to_vector(viewpoint.target));
    return std::max(range, viewpoint.near_plane) * std::tan(vfx::radians(viewpoint.field_of_view) / 2);
}

Axes axes_of(const Viewpoint& viewpoint) {
    const float3 gaze = to_vector(viewpoint.target) - to_vector(viewpoint.eye);
    const float3 forward = dot(gaze, gaze) > 1e-20F ? normalize(gaze) : float3(0, 0, 1);
    const float3 side = cross(float3(0, 1, 0), forward);
    const float3 right = dot(side, side) > 1e-14F ? normalize(side) : float3(1, 0, 0);
    const float3 up = cross(forward, right);
    const float sine = std::sin(vfx::radians(viewpoint.roll));
    const float cosine = std::cos(vfx::radians(viewpoint.roll));
    return {to_array(cosine * right + sine * up), to_array(cosine * up - sine * right), to_array(forward)};
}

Matrix view_projection(const Viewpoint& viewpoint, float aspect) {
    const Axes axes = axes_of(viewpoint);
    const auto along = [&](const Float3& axis) {
        return float4(to_vector(axis), -dot(to_vector(axis), to_vector(viewpoint.eye)));
    };
    const float4 one(0, 0, 0, 1);
    const float4 depth = along(axes.forward);
    // The eye depths that are stored as 0 and as 1.
    const float first = viewpoint.reversed_z ? viewpoint.far_plane : viewpoint.near_plane;
    const float last = viewpoint.reversed_z ? viewpoint.near_plane : viewpoint.far_plane;
    const bool flat = viewpoint.orthographic;
    const float half = flat ? half_view_height(viewpoint) : std::tan(vfx::radians(viewpoint.field_of_view) / 2);
    return {to_array(along(axes.right) / (half * aspect)), to_array(along(axes.up) / half),
            to_array((depth - first * one) * ((flat ? 1 : last) / (last - first))), to_array(flat ? one : depth)};
}

} // namespace vfxgen::scenes
