// The camera, and the opaque scene behind an effect. As in Unity, +Y is up and cross(right, up) is forward.
#pragma once

#include "vfxgen/draw/scenes/scenes.hpp"

namespace vfxgen::scenes {

/// By rows.
using Matrix = std::array<Float4, 4>;

inline constexpr Matrix identity{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

struct Viewpoint {
    Float3 eye{0, 2, -6};
    Float3 target{0, 1, 0};
    float field_of_view = 40; ///< Vertical, in degrees. An orthographic camera sees as much at the target.
    float roll = 0;           ///< Degrees.
    float near_plane = 0.3F;
    float far_plane = 100;
    bool orthographic = false;
    bool reversed_z = false;
};

struct Axes {
    Float3 right;
    Float3 up;
    Float3 forward;
};

/// Orthonormal for any viewpoint, also one that looks straight down.
Axes axes_of(const Viewpoint& viewpoint);

/// World to a clip space with y up and z from 0 to w. `aspect` is width over height.
Matrix view_projection(const Viewpoint& viewpoint, float aspect);

enum class Mood : std::uint8_t { Day, Dusk, Night };

/// A sky, and the ground at y = 0.
struct Backdrop {
    Picture color;
    std::vector<float> depth; ///< As a depth buffer holds it.
};

Backdrop paint_backdrop(const Viewpoint& viewpoint, Mood mood, std::uint32_t width, std::uint32_t height);

/// The colour at the horizon, which suits fog.
Float3 horizon_color(Mood mood);

} // namespace vfxgen::scenes
