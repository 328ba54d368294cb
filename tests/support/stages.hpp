#pragma once

#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "vfxgen/draw/render.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace testing {

/// What `render --target` takes, apart from OpenGL and SPIR-V.
inline constexpr std::array<const char*, 5> drawing_targets{"source", "cpp", "glsl", "hlsl", "msl"};

/// The float picture of `vfxgen render`, before it becomes a PNG.
vfxgen::pictures::Picture draw(const std::filesystem::path& effect, const std::string& target,
                               vfxgen::draw::Settings settings,
                               vfxgen::compiler::GeometryForm form = vfxgen::compiler::GeometryForm::Any);

/// The pixels in which some colour differs by more than `step`.
std::size_t count_differences(const vfxgen::pictures::Picture& a, const vfxgen::pictures::Picture& b,
                              float step = 0.02F);

/// A vertex stage that covers the picture at depth 0. Its result is `Screen`, with `position` and `uv`.
std::string screen_stage();

struct Verdicts {
    Run run;
    Json checks;
    /// `vert:hlsl` for each target that differs, and `vert` for each check that is not portable.
    std::string failures;
};

/// Runs `vfxgen verify` with these arguments.
Verdicts verdicts(const Sandbox& box, const std::string& arguments);

} // namespace testing
