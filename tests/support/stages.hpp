#pragma once

#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "vfxgen/draw/render.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace testing {

/// `source`, and each target that can draw the effect.
std::vector<std::string> drawing_targets(const std::filesystem::path& effect);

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
    /// `vert:hlsl` for each target that differs, and `vert` for each check that is not portable. What did not
    /// run is there as `vert:not run` or `vert:hlsl not run`, except a geometry shader on a device that has none.
    std::string failures;
};

/// Runs `vfxgen verify` with these arguments, on every target unless they name targets or files.
Verdicts verdicts(const Sandbox& box, const std::string& arguments);

/// Whether the column of a report's check cannot run for want of a file: a real OpenGL without that of the stage, or
/// OpenGL 3.3's geometry shader without the vertex shader.
bool is_inexpressible(const Json& check, const std::string& column);

} // namespace testing
