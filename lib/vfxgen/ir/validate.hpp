#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// Throws std::logic_error if the module breaks a rule of the IR.
void validate(const Module& module);

/// Passes call this on their result. It costs nothing in a release build.
inline void validate_in_debug([[maybe_unused]] const Module& module) {
#ifndef NDEBUG
    validate(module);
#endif
}

} // namespace vfxgen::ir
