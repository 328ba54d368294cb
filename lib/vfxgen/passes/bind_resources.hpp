#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Whether a value costs too much to copy out of a block or buffer in every thread.
bool is_read_in_place(const ir::Module& module, ir::Type type);

/// Not every target can pass a texture or buffer, and none can pass a part of one without copying it. This replaces
/// each parameter or variable that holds a resource, or a large part of one that cannot change, by the resource itself.
/// A callee gets a copy for each choice. What the last function does not reach is dropped.
void bind_resources(ir::Module& module);

} // namespace vfxgen::passes
