#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// FXC rejects or miscompiles a write to a component or row chosen at run time. This writes each in a branch of its
/// own.
void avoid_fxc_faults(ir::Module& module);

} // namespace vfxgen::hlsl
