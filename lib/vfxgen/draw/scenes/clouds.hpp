// How the particles of each cloud move. A particle's state is a formula of the time, so any moment costs the same.
#pragma once

#include "vfxgen/draw/scenes/vectors.hpp"

#include <span>
#include <string_view>

namespace vfxgen::scenes {

struct Particle {
    std::uint32_t index = 0;
    float4 random; ///< The same at every time.
    float lifetime = 1;
    float age = 0; ///< From 0 to 1.
    float3 center;
    float3 velocity;
    float3 size;
    float3 rotation; ///< Radians, applied about z, then x, then y. A quad uses z alone, clockwise.
    float3 spin;
    float4 color;
};

/// What a cloud knows when it places one particle.
struct Emission {
    std::uint32_t index;
    std::uint32_t count;
    float time;
    float least_size; ///< Above 0 when a few particles have to fill a small picture.
};

struct Cloud {
    std::string_view name;
    std::uint32_t best_count;
    Mood mood;
    Viewpoint viewpoint;
    Particle (*emit)(const Emission&, Random&);
};

std::span<const Cloud> clouds();

} // namespace vfxgen::scenes
