#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Rewrites what FXC is known to reject or miscompile: a write to a component or row chosen at run time, and a switch
/// with only a default.
void avoid_fxc_faults(ir::Module& module);

/// FXC, and glslang in places, want a return after a last loop or switch even if nothing reaches it.
void end_with_returns(ir::Module& module);

} // namespace vfxgen::passes
