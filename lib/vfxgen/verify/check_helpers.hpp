#pragma once

#include "vfxgen/verify/check_function.hpp"

namespace vfxgen::verify {

/// Calls each function that is no stage, as every written file has it, on inputs of its own. A
/// lambda has no name in the source, so the reference is the C++ that `gen` would write now.
Check check_helpers(const Routes& routes, const Columns& columns, Sampling sampling, const vulkan::Device& device);

} // namespace vfxgen::verify
