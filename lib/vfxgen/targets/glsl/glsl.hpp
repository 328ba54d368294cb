// GLSL in three dialects: Vulkan's, OpenGL 3.3's and OpenGL ES 3.00's, which is also WebGL 2's.
//
// All index matrices by column. The two for OpenGL lack buffers, compute, arrays of arrays and two bit functions, bind
// by name, and count pixel rows from the bottom. ES also has precisions, and WebGL limits how deep structs nest.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::glsl {

const targets::Target& vulkan_target();
const targets::Target& gl330_target();
const targets::Target& es300_target();

} // namespace vfxgen::glsl
