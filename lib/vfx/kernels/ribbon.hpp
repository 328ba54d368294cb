// Quads and ribbons that a vertex stage makes from the numbers of its vertices.
#pragma once

#include "view.hpp"

namespace vfx {

/// The corner of a quad of six vertices, from (0, 0) to (1, 1).
inline float2 quad_corner(VFX_RANGE(0, 100) uint vertex) {
    const uint corner = vertex % 6u;
    return float2(float((0x2cu >> corner) & 1u), float((0x32u >> corner) & 1u));
}

/// The vertices that draw a ribbon through this many points.
constexpr uint ribbon_vertices(uint points) { return 6u * (points - 1u); }

struct RibbonVertex {
    /// Along the ribbon.
    uint point;
    /// -1 or 1.
    float side;
};

inline RibbonVertex ribbon_vertex(VFX_RANGE(0, 100) uint vertex) {
    const float2 corner = quad_corner(vertex);
    return {vertex / 6u + uint(corner.x), 2.0f * corner.y - 1.0f};
}

/// The edge of a ribbon that faces the camera, `offset` to the side of a point. At an end, a neighbour is the point.
/// Where the ribbon stands still or runs along the line of sight, it narrows to nothing rather than spin.
inline float3 ribbon_corner(View view, float3 before, float3 point, float3 after, float offset) {
    const float3 along = after - before;
    const float3 side = cross(along, view_ray(view, point));
    return point + side * (offset * rsqrt(dot(side, side) + 0.01f * dot(along, along) + 1e-6f));
}

} // namespace vfx
