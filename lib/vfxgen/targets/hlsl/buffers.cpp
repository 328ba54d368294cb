#include "vfxgen/targets/hlsl/buffers.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::hlsl {
namespace {

using namespace ir;

/// A whole matrix would be read as asfloat(uint4x4(...)), and Vulkan has no matrices of integers.
void load_matrices_by_rows(const Module& module, Expr& expr, bool is_read_whole) {
    for (Expr& arg : expr.args) {
        load_matrices_by_rows(module, arg, !selects_part(expr) || &arg != expr.args.data());
    }
    if (is_read_whole && expr.type.is_matrix() && is_in_buffer(expr)) {
        std::vector<Expr> rows;
        for (std::uint32_t row = 0; row < expr.type.rows; ++row) {
            rows.push_back(part(module, expr, row));
        }
        expr = construct(expr.type, std::move(rows));
    }
}

/// glslang computes the value of a Store2, Store3 or Store4 anew after it has written each component.
bool may_read_own_store(const Stmt& stmt) {
    const auto may_read_buffer = [](const Expr& expr) { return is_in_buffer(expr) || expr.kind == ExprKind::Call; };
    return stmt.kind == StmtKind::Assign && is_in_buffer(stmt.exprs[0]) && !stmt.exprs[0].type.is_scalar() &&
           any_expr(stmt.exprs[1], may_read_buffer);
}

} // namespace

void avoid_buffer_faults(Module& module) {
    for (Function& function : module.functions) {
        passes::rewrite_statements(function.body, [&](Stmt stmt, Block& out) {
            for (Expr& expr : stmt.exprs) {
                load_matrices_by_rows(module, expr, stmt.kind != StmtKind::Assign || &expr != stmt.exprs.data());
            }
            if (may_read_own_store(stmt)) {
                stmt.exprs[1] = let(function, out, "item", std::move(stmt.exprs[1]));
            }
            out.push_back(std::move(stmt));
        });
    }
}

void separate_block_members(Module& module) {
    std::set<std::string> taken = passes::names_in(module);
    for (const Global& block : module.globals) {
        if (block.storage != Storage::Resource || !block.type.is_struct()) {
            continue;
        }
        const std::string prefix = block.name + "_";
        for (Field& member : module.structs[block.type.index].fields) {
            member.name = passes::claim_among(taken, prefix + member.name).substr(prefix.size());
        }
    }
}

} // namespace vfxgen::hlsl
