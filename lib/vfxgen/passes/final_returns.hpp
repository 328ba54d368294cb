#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// FXC, and glslang in places, want a return after a last loop or switch even if nothing reaches it.
void end_with_returns(ir::Module& module);

} // namespace vfxgen::passes
