// Effects share code through ordinary headers. The build follows the includes.
#pragma once

#include <vfx/vfx.hpp>

/// A bright core in a faint halo, fading to 0 at the edge of the quad.
inline float glow(vfx::float2 uv) {
    const float fade = vfx::saturate(1.0f - 2.0f * vfx::length(uv - 0.5f));
    return fade * fade * (0.3f + fade * fade);
}
