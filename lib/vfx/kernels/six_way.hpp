// Smoke that was rendered under light from six sides. <vfx/kernels.hpp> does not include this.
#pragma once

#include <vfx/kernels/basis.hpp>

namespace vfx {

/// The texels of the two light maps, as Unity packs them.
struct SixWay {
    /// Lit from the right, the top and the back.
    VFX_RANGE(0, 1) float3 positive;
    /// From the left, the bottom and the front.
    VFX_RANGE(0, 1) float3 negative;
};

/// The share of a light that the texel shows. The frame has x along u, y along v, and z away from the viewer.
inline float six_way_light(SixWay maps, Basis frame, VFX_UNIT float3 to_light) {
    const float3 own = float3(dot(to_light, frame.x), dot(to_light, frame.y), dot(to_light, frame.z));
    return dot(own * own, select(own > 0.0f, maps.positive, maps.negative));
}

/// The same for light that comes evenly from all sides.
inline float six_way_ambient(SixWay maps) { return dot(maps.positive + maps.negative, float3(1.0f / 6.0f)); }

} // namespace vfx
