#pragma once

#include "vfxgen/targets/unity/material.hpp"

namespace vfxgen::unity {

/// The HLSL that both pipelines' shaders include: the effect's functions, and entry points in Unity's terms.
/// `unit` comes from `clear_of_unity`, and has a vertex and a fragment stage that read no buffer.
std::string program_file(const targets::Unit& unit, const Material& material);

bool has_streams(const pipeline::Pipeline& stages, streams::Mode mode);
/// `which` is SceneDepth or SceneColor.
bool reads_scene(const pipeline::Pipeline& stages, ir::Mark which);

} // namespace vfxgen::unity
