#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

/// Reads Vulkan's GLSL with glslang.
Column glsl_reader();

/// Checks the text under OpenGL's rules for that version, and then runs it on Vulkan, which stands in for OpenGL.
Column opengl_text_reader(const targets::Target& target, std::string version_line);

} // namespace vfxgen::readers
