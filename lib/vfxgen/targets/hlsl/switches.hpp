#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// FXC loses a store into an array that is made in a case of a switch, without a word, and refuses a switch with only
/// a default. This turns such switches into ifs.
void replace_unsafe_switches(ir::Module& module);

/// FXC makes invalid bytecode when it flattens an if that chooses an array, so such an if gets `[branch]`.
void keep_branches_on_arrays(ir::Module& module);

} // namespace vfxgen::hlsl
