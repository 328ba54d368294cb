// What `gen --targets unity` writes, as docs/unity.md describes it: ShaderLab for two pipelines around one HLSL
// program, Shader Graph nodes, and C# for the editor.
//
// The effect's functions are printed by the HLSL target. Unity chooses the graphics API at run time, so whatever
// depends on it is external to them, and comes from the templates.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::unity {

const targets::Target& target();

} // namespace vfxgen::unity
