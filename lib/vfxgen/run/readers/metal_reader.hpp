#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

/// Reads MSL as C++ against our own <metal_stdlib>. This is not Apple's compiler.
Column metal_reader();

} // namespace vfxgen::readers
