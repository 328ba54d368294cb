#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::msl {

/// Replaces each `lerp` with a call of its formula. Metal's `mix` is undefined outside [0, 1], where `lerp`
/// extrapolates.
void spell_out_lerp(ir::Module& module);

} // namespace vfxgen::msl
