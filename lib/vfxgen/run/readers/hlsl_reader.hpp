#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

/// Reads HLSL with glslang, which stands in for Microsoft's compilers.
Column hlsl_reader();

} // namespace vfxgen::readers
