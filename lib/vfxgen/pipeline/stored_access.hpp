// Turns reads and writes of the user's types into those of their layout in GPU memory.
#pragma once

#include "vfxgen/pipeline/layout.hpp"

namespace vfxgen::pipeline {

/// The value of `type` that `stored` holds.
ir::Expr load_stored(const ir::Module& module, ir::Expr stored, ir::Type type);

/// Gives a global buffer elements of the type `stored`, and rewrites every use of it.
void store_buffer_as(ir::Module& module, std::uint32_t global, ir::Type stored);

} // namespace vfxgen::pipeline
