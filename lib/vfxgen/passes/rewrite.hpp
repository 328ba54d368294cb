#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Rebuilds every block, innermost first. `rewrite(stmt, out)` appends whatever takes the statement's place.
template <class Rewrite> void rewrite_statements(ir::Block& block, const Rewrite& rewrite) {
    ir::Block result;
    for (ir::Stmt& stmt : block) {
        for (ir::Block& inner : stmt.blocks) {
            rewrite_statements(inner, rewrite);
        }
        rewrite(std::move(stmt), result);
    }
    block = std::move(result);
}

} // namespace vfxgen::passes
