#include "vfxgen/targets/hlsl/for_fxc.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::hlsl {
namespace {

using namespace ir;

Expr* find_chosen_component(Expr& place) {
    for (Expr* step = &place; selects_part(*step); step = step->args.data()) {
        const Type whole = step->args[0].type;
        if (step->kind == ExprKind::Index && step->args[1].kind != ExprKind::Constant &&
            (whole.is_vector() || whole.is_matrix())) {
            return step;
        }
    }
    return nullptr;
}

void assign_by_cases(const Module& module, Expr place, const Expr& value, Block& out) {
    Expr* chosen = find_chosen_component(place);
    if (chosen == nullptr) {
        return out.push_back(assign(std::move(place), value));
    }
    const Expr index = chosen->args[1];
    for (std::uint32_t i = 0; i < module.part_count(chosen->args[0].type); ++i) {
        chosen->args[1] = constant(index.type, i);
        Block write;
        assign_by_cases(module, place, value, write);
        out.push_back(if_then(binary(Op::Equal, index, chosen->args[1]), std::move(write)));
    }
}

void rewrite_for_fxc(const Module& module, Function& function, Stmt stmt, Block& out) {
    if (stmt.kind == StmtKind::Assign && find_chosen_component(stmt.exprs[0]) != nullptr) {
        passes::pin_computed_indices(function, out, stmt.exprs[0]);
        const Expr value =
            is_constant(stmt.exprs[1]) ? stmt.exprs[1] : let(function, out, "component", std::move(stmt.exprs[1]));
        assign_by_cases(module, std::move(stmt.exprs[0]), value, out);
    } else if (stmt.kind == StmtKind::Loop) {
        // The step may now hold more than assignments.
        out.push_back(make_loop(stmt.exprs.empty() ? std::nullopt : std::optional(std::move(stmt.exprs[0])),
                                std::move(stmt.blocks[0]), std::move(stmt.blocks[1]), stmt.at));
    } else {
        out.push_back(std::move(stmt));
    }
}

} // namespace

void avoid_fxc_faults(Module& module) {
    for (Function& function : module.functions) {
        passes::rewrite_statements(
            function.body, [&](Stmt stmt, Block& out) { rewrite_for_fxc(module, function, std::move(stmt), out); });
    }
}

} // namespace vfxgen::hlsl
