#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Not every target can pass a texture or buffer. This replaces each such parameter by the global that the last
/// function passes down, with a copy of the callee for each choice, and drops what the last function does not reach.
void bind_resources(ir::Module& module);

} // namespace vfxgen::passes
