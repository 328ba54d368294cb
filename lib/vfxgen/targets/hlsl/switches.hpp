#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// In a switch FXC can lose a store into an array, or overwrite a value that is still needed, without a word. This
/// turns every switch into ifs.
void replace_switches(ir::Module& module);

/// FXC can lose a store into an array before the first of several exits from a loop that has no condition. Such a loop
/// gets one, which holds for 2^32 - 1 passes.
void count_passes_of_open_loops(ir::Module& module);

/// FXC makes invalid bytecode when it flattens an if that chooses an array, so such an if gets `[branch]`.
/// One on a constant does not, since FXC hands that on to an if within it, which may have its own (X3524).
void keep_branches_on_arrays(ir::Module& module);

} // namespace vfxgen::hlsl
