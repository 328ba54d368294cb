#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// Rewrites the loads and stores of byte-address buffers that glslang miscompiles.
void avoid_buffer_faults(ir::Module& module);

/// The members of a cbuffer are globals, named BLOCK_MEMBER. This renames those that something else would hide.
void separate_block_members(ir::Module& module);

} // namespace vfxgen::hlsl
