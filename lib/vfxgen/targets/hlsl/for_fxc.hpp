#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// Rewrites what FXC is known to reject or miscompile: a write to a component or row chosen at run time, and a switch
/// with only a default.
void avoid_fxc_faults(ir::Module& module);

} // namespace vfxgen::hlsl
