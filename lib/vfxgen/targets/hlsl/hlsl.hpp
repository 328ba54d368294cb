// HLSL for shader model 5, which keeps the IR's matrices by rows.
//
// Direct3D numbers vertices and instances from the start of the draw, and links stages by the order of their varyings.
// SPIRV-Cross would wrap each stage in globals with GLSL's names and prints no geometry shader, so the entry points
// are ours. FXC refuses or miscompiles some valid code, and DXC takes signed overflow for undefined; the passes avoid
// both.
#pragma once

#include "vfxgen/targets/cross/language.hpp"

namespace vfxgen::hlsl {

const targets::Target& target();

/// Prints what the shader's last function reaches, without that function.
cross::Chunks print_functions(ir::Shader shader, const targets::Unit& unit);

} // namespace vfxgen::hlsl
