// Shaders and state for OpenGL, in plain values.
#pragma once

#include "vfxgen/run/gpu/draw.hpp"

#include <algorithm>
#include <span>
#include <string>

namespace vfxgen::opengl {

using gpu::Words;

/// The kind of context: OpenGL 3.3 core, or OpenGL ES 3.0. A driver may give a later version.
enum class Profile : std::uint8_t { Core, Es };

struct Shader {
    std::string path{}; ///< For the compiler's messages.
    std::string text{}; ///< Empty for a stage that the program lacks.

    bool operator==(const Shader&) const = default;
};

constexpr std::string_view version_line(Profile profile) {
    return profile == Profile::Es ? "#version 300 es" : "#version 330";
}

/// A shader that is no written file.
inline Shader own_shader(Profile profile, std::string_view code) {
    return {"<harness>", std::string(version_line(profile)) + "\n" + std::string(code)};
}

/// A uniform block or a texture, as a host finds it.
struct NamedSlot {
    std::string name;
    ir::ResourceKind kind;
    std::uint32_t slot;

    bool operator==(const NamedSlot&) const = default;
};

/// All that goes into linking.
struct Program {
    Profile profile = Profile::Core;
    Shader vertex{};
    Shader geometry{};
    Shader fragment{};
    std::vector<NamedSlot> slots{};
    std::vector<std::string> captured{}; ///< The outputs that transform feedback records.

    bool operator==(const Program&) const = default;
};

/// OpenGL counts rows from the bottom of a picture, and the language from the top.
enum class Orientation : std::uint8_t {
    Upright,         ///< Row 0 is the bottom.
    FlippedByShader, ///< The shader negates clip y, so row 0 is the top.
    FlippedByHost,   ///< glClipControl does the same.
};

/// What a host sets before it draws.
struct State {
    std::vector<gpu::VertexInput> inputs{}; ///< One that `is_uint` may have several components.
    std::uint32_t vertex_stride = 0;
    std::uint32_t instance_stride = 0;
    ir::RenderState render{};
    Orientation orientation = Orientation::FlippedByHost;
    bool clip_minus_one = false;
    /// Whether flat outputs come from a triangle's first vertex or its last. ES has only the last.
    bool first_vertex_provokes = false;
};

/// What Driver::capture gives after the last vertex. As a float it is a NaN.
inline constexpr std::uint32_t unwritten_word = ~0U;

/// Driver::shade_words draws this many pixels in a row, each of four words.
inline constexpr std::uint32_t word_picture_width = 64;
/// The texels in a row of its table, and the most rows of that and of the picture: what ES 3.0 guarantees.
inline constexpr std::uint32_t max_texture_side = 2048;

} // namespace vfxgen::opengl
