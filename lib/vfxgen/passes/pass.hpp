// The folder holds the checks and rewrites of the IR that are no single target's. Each is a function on a module, small
// enough to test alone, and leaves the IR valid and its results unchanged. A target lists those that it needs, in
// order, together with the passes of its own folder.
#pragma once

#include "vfxgen/ir/validate.hpp"

#include <span>

namespace vfxgen::passes {

using Pass = void (*)(ir::Module& module);

inline void run(std::span<const Pass> passes, ir::Module& module) {
    for (const Pass pass : passes) {
        pass(module);
        ir::validate_if_asked(module);
    }
}

} // namespace vfxgen::passes
