#pragma once

#include "vfxgen/run/readers/compilers.hpp"

namespace vfxgen::readers {

/// Apple's own compiler, as `xcrun metal` runs it. Its result cannot run on Vulkan, so its column only says "compiles".
OutsideCompiler apple_metal_compiler();

} // namespace vfxgen::readers
