#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Refuses ranges that hold no value, markers on types that they do not fit, and exports that need a stage around them.
void check_markers(const ir::Module& module);

} // namespace vfxgen::passes
