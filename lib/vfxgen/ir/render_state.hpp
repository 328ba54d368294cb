// The fixed-function state of a draw.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace vfxgen::ir {

// Each enum is in the order of Vulkan's. The names are ShaderLab's.

// clang-format off
enum class BlendFactor : std::uint8_t {
    Zero, One, SrcColor, OneMinusSrcColor, DstColor, OneMinusDstColor, SrcAlpha, OneMinusSrcAlpha, DstAlpha, OneMinusDstAlpha
};
inline constexpr std::array<std::string_view, 10> blend_factor_names{
    "Zero", "One", "SrcColor", "OneMinusSrcColor", "DstColor", "OneMinusDstColor",
    "SrcAlpha", "OneMinusSrcAlpha", "DstAlpha", "OneMinusDstAlpha"};
// clang-format on

enum class Cull : std::uint8_t { Off, Front, Back };
inline constexpr std::array<std::string_view, 3> cull_names{"Off", "Front", "Back"};

/// The bits stand for less, equal and greater.
enum class Comparison : std::uint8_t { Never, Less, Equal, LEqual, Greater, NotEqual, GEqual, Always };
inline constexpr std::array<std::string_view, 8> comparison_names{"Never",   "Less",     "Equal",  "LEqual",
                                                                  "Greater", "NotEqual", "GEqual", "Always"};

constexpr std::string_view name_of(BlendFactor factor) { return blend_factor_names[static_cast<std::size_t>(factor)]; }
constexpr std::string_view name_of(Cull cull) { return cull_names[static_cast<std::size_t>(cull)]; }
constexpr std::string_view name_of(Comparison test) { return comparison_names[static_cast<std::size_t>(test)]; }

/// A front face is clockwise on the screen.
struct RenderState {
    BlendFactor source = BlendFactor::One;
    BlendFactor destination = BlendFactor::Zero;
    Cull cull = Cull::Back;
    Comparison depth_test = Comparison::LEqual;
    bool depth_write = true;

    bool blends() const { return source != BlendFactor::One || destination != BlendFactor::Zero; }
};

/// How the host differs from the language, whose clip space has y up and z from 0 to w.
struct Conventions {
    bool flip_y = false;         ///< Entry points negate y.
    bool clip_minus_one = false; ///< Entry points move z to [-w, w].
    bool reversed_z = false;     ///< The near plane is at depth 1, so the depth test is mirrored.
    bool gl_upright = false;     ///< Fragment entries for OpenGL turn its rows, which run up the picture, into ours.
};

/// The state as the host must set it.
constexpr RenderState under(Conventions conventions, RenderState state) {
    if (!conventions.reversed_z) {
        return state;
    }
    switch (state.depth_test) {
    case Comparison::Less: state.depth_test = Comparison::Greater; break;
    case Comparison::LEqual: state.depth_test = Comparison::GEqual; break;
    case Comparison::Greater: state.depth_test = Comparison::Less; break;
    case Comparison::GEqual: state.depth_test = Comparison::LEqual; break;
    default: break;
    }
    return state;
}

} // namespace vfxgen::ir
