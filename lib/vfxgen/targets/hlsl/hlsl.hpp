// HLSL for shader model 5, which keeps the IR's matrices by rows.
//
// Direct3D numbers vertices and instances from the start of the draw, and links stages by the order of their varyings.
// SPIRV-Cross would wrap each stage in globals with GLSL's names and prints no geometry shader, so the entry points
// are ours. FXC refuses or miscompiles some valid code, and DXC takes signed overflow for undefined; the passes avoid
// both.
#pragma once

#include "vfxgen/targets/cross/language.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"

namespace vfxgen::hlsl {

const targets::Target& target();

/// Prints what the shader's last function reaches, without that function.
cross::Chunks print_functions(ir::Shader shader, const targets::Unit& unit, std::string_view half = own_half);

/// The include file, with that word for a half.
std::string print_exports(const targets::Unit& unit, std::string_view half);

} // namespace vfxgen::hlsl
