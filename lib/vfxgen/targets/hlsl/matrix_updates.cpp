#include "vfxgen/targets/hlsl/matrix_updates.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::hlsl {
namespace {

/// Whether the place lies within a matrix that an index chooses at run time.
bool is_in_chosen_matrix(const ir::Expr& place) {
    bool is_in_matrix = false;
    for (const ir::Expr* step = &place; ir::selects_part(*step); step = step->args.data()) {
        if (is_in_matrix && step->kind == ir::ExprKind::Index && !ir::is_constant(step->args[1])) {
            return true;
        }
        is_in_matrix = is_in_matrix || step->args[0].type.is_matrix();
    }
    return false;
}

} // namespace

void split_matrix_updates(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        passes::rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
            const auto is_target = [&](const ir::Expr& expr) { return ir::is_same(expr, stmt.exprs[0]); };
            if (stmt.kind == ir::StmtKind::Assign && !ir::is_in_buffer(stmt.exprs[0]) &&
                is_in_chosen_matrix(stmt.exprs[0]) && ir::any_expr(stmt.exprs[1], is_target)) {
                stmt.exprs[1] = ir::let(function, out, "updated", std::move(stmt.exprs[1]));
            }
            out.push_back(std::move(stmt));
        });
    }
}

} // namespace vfxgen::hlsl
