// Texture coordinates that a texture of directions moves. In its texels 0.5 is still, and red runs along u.
// <vfx/kernels.hpp> does not include this.
#pragma once

#include <vfx/kernels/flipbook.hpp>

namespace vfx {

/// Two copies of a picture that drift along a flow map, half a cycle apart. Each jumps back while it has no weight.
/// Sample both, and lerp from the first to the second by `blend`. `strength` is the drift of a cycle, in uv.
inline FlipbookFrames flow_phases(VFX_RANGE(0, 1) float2 uv, VFX_RANGE(0, 1) float2 texel,
                                  VFX_RANGE(0, 1) float strength, VFX_RANGE(0, 10) float cycles) {
    const float2 drift = (2.0f * texel - 1.0f) * strength;
    const float2 phase = frac(cycles + float2(0.0f, 0.5f)) - 0.5f;
    return {uv - drift * phase.x, uv - drift * phase.y, 2.0f * abs(phase.x)};
}

/// Moves two frames of a flipbook toward each other, so that their blend does not ghost. The texels are those of the
/// motion vectors at each frame, and `strength` is the largest motion from one frame to the next, in uv.
inline FlipbookFrames follow_motion(FlipbookFrames frames, VFX_RANGE(0, 1) float2 texel,
                                    VFX_RANGE(0, 1) float2 next_texel, VFX_RANGE(0, 0.1f) float strength) {
    return {frames.uv - (2.0f * texel - 1.0f) * (strength * frames.blend),
            frames.next_uv + (2.0f * next_texel - 1.0f) * (strength * (1.0f - frames.blend)), frames.blend};
}

} // namespace vfx
