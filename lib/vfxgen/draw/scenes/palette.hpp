// The colours of the backdrop.
#pragma once

#include "vfxgen/draw/scenes/vectors.hpp"
#include "vfxgen/draw/scenes/viewpoint.hpp"

namespace vfxgen::scenes {

struct Palette {
    float3 zenith, sky, horizon;
    float3 glow; ///< Added around the sun.
    float3 ground;
    float3 pool; ///< The ground around the origin, where the effect stands.
    float grid;  ///< How much the lines brighten the ground.
};

inline Palette palette_of(Mood mood) {
    switch (mood) {
    case Mood::Day:
        return {{0.24F, 0.47F, 0.80F},
                {0.50F, 0.70F, 0.91F},
                {0.80F, 0.87F, 0.90F},
                {0.14F, 0.10F, 0.02F},
                {0.29F, 0.41F, 0.18F},
                {0.13F, 0.21F, 0.08F},
                0.10F};
    case Mood::Night:
        return {{0.010F, 0.014F, 0.035F},
                {0.030F, 0.042F, 0.090F},
                {0.075F, 0.095F, 0.160F},
                {0.01F, 0.02F, 0.03F},
                {0.035F, 0.040F, 0.062F},
                {0.150F, 0.095F, 0.075F},
                0.45F};
    case Mood::Dusk: break;
    }
    return {{0.07F, 0.10F, 0.22F},
            {0.22F, 0.24F, 0.40F},
            {0.60F, 0.42F, 0.40F},
            {0.36F, 0.20F, 0.02F},
            {0.11F, 0.11F, 0.16F},
            {0.21F, 0.18F, 0.21F},
            0.22F};
}

} // namespace vfxgen::scenes
