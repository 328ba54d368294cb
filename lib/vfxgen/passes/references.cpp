#include "vfxgen/passes/references.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/rewrite.hpp"

namespace vfxgen::passes {

using namespace ir;

namespace {

void pin(Function& function, Block& block, Expr& place, bool (*may_stay)(const Expr&)) {
    for (Expr* step = &place; selects_part(*step); step = step->args.data()) {
        if (step->kind == ExprKind::Index && !may_stay(step->args[1])) {
            step->args[1] = let(function, block, "index", std::move(step->args[1]));
        }
    }
}

} // namespace

void pin_indices(Function& function, Block& block, Expr& place) { pin(function, block, place, is_constant); }

void pin_computed_indices(Function& function, Block& block, Expr& place) {
    pin(function, block, place, [](const Expr& index) { return is_constant(index) || index.kind == ExprKind::Local; });
}

void copy_partial_references(Module& module) {
    for (Function& function : module.functions) {
        rewrite_statements(function.body, [&](Stmt stmt, Block& out) {
            Block after;
            if (!stmt.exprs.empty() && stmt.exprs.back().kind == ExprKind::Call) {
                Expr& call = stmt.exprs.back();
                for (std::size_t i = 0; i < call.args.size(); ++i) {
                    const Variable& parameter = module.functions[call.index].locals[i];
                    if (parameter.is_reference && call.args[i].kind != ExprKind::Local &&
                        !parameter.type.is_resource()) {
                        Expr place = std::move(call.args[i]);
                        pin_indices(function, out, place);
                        call.args[i] = let(function, out, parameter.name, place);
                        if (parameter.has(Mark::Half)) {
                            function.locals.back().markers.push_back({Mark::Half});
                        }
                        after.push_back(assign(std::move(place), call.args[i], stmt.at));
                    }
                }
            }
            out.push_back(std::move(stmt));
            append(out, std::move(after));
        });
    }
}

} // namespace vfxgen::passes
