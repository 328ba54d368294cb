#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Rewrites what FXC is known to reject or miscompile: a write to a component or row chosen at run time, a switch with
/// only a default, and a function that ends in a loop or switch.
void avoid_fxc_faults(ir::Module& module);

} // namespace vfxgen::passes
