#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// Applies `op` to arguments as the user wrote them: converts them by the table's rule, and rewrites the cases that
/// SPIR-V lacks, such as `dot` of integers. The arguments of an integer `dot` are repeated, so keep them simple.
Expr intrinsic(Op op, Type result, std::vector<Expr> args, Location at);

} // namespace vfxgen::ir
