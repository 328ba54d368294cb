#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Keeps the memory that threads share from being copied. Shared memory becomes a buffer of one element, and a function
/// that takes a reference into it, or that has atomics or barriers and takes one into an RWBuffer, gets a copy that
/// takes the buffer and the indices. Throws an Error for an atomic on anything else.
void keep_memory_in_place(ir::Module& module);

} // namespace vfxgen::passes
