#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Makes every reference argument a whole variable, as SPIR-V and Metal need, by copying parts in and out.
void copy_partial_references(ir::Module& module);

/// Moves the indices in `place` into new variables, so that it means the same when it is used again.
void pin_indices(ir::Function& function, ir::Block& block, ir::Expr& place);

/// The same where only the place itself changes, so that an index which is a variable may stay.
void pin_computed_indices(ir::Function& function, ir::Block& block, ir::Expr& place);

} // namespace vfxgen::passes
