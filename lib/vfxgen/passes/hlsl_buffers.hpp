#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Rewrites the loads and stores of byte-address buffers that glslang miscompiles.
void avoid_hlsl_buffer_faults(ir::Module& module);

} // namespace vfxgen::passes
