#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Signed overflow is undefined in C++ and in the languages built on it, and the language promises that it wraps. This
/// does in uint each sum, difference, product, negation and left shift of ints that is not known to fit.
/// VFX_RANGE is not believed, since nothing holds a caller to it.
void wrap_signed_overflow(ir::Module& module);

} // namespace vfxgen::passes
