// Expressions that move a value of any type to and from a list of uints.
#pragma once

#include "vfxgen/ir/module.hpp"

#include <span>

namespace vfxgen::passes {

/// The value whose scalars are the first of `words`, which it consumes.
ir::Expr from_words(const ir::Module& module, ir::Type type, std::span<const ir::Expr>& words);

/// Appends the bits of each scalar. `value` is repeated, so it should be a variable.
void to_words(const ir::Module& module, const ir::Expr& value, std::vector<ir::Expr>& words);

} // namespace vfxgen::passes
