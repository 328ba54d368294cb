#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::glsl {

/// GLSL computes at the greatest precision among the operands, and has no cast that changes one. Where that would not
/// be the precision that the operation has, an operand goes through a function that only returns it. This pass follows
/// `give_half_types`.
void spell_precision_casts(ir::Module& module);

} // namespace vfxgen::glsl
