// Reads GLSL and HLSL with glslang.
#pragma once

#include "vfxgen/run/readers/written_file.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

enum class Syntax : std::uint8_t { Glsl, Hlsl };

/// Kept semantics are decorations that must be removed before a driver sees the module.
enum class Semantics : std::uint8_t { Dropped, Kept };

/// Compiles the parts, one after the other, for Vulkan. The entry point is `main`.
/// Throws an Error with glslang's messages.
spirv::Binary compile_for_vulkan(const std::vector<WrittenFile>& parts, Syntax syntax, ir::Stage stage,
                                 Semantics semantics = Semantics::Dropped);

/// Checks GLSL under OpenGL's rules for the version that it declares.
void check_for_opengl(const std::vector<WrittenFile>& parts, ir::Stage stage);

} // namespace vfxgen::readers
