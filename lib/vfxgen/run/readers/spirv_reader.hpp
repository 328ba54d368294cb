#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

/// Validates a .spv file, and runs it as it is.
Column spirv_reader();

} // namespace vfxgen::readers
