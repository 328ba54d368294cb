#include "vfxgen/ir/teamwork.hpp"

#include "vfxgen/ir/walk.hpp"

namespace vfxgen::ir {
namespace {

void add_teamwork(Teamwork& to, Teamwork more) {
    to = {to.has_atomics || more.has_atomics, to.has_barriers || more.has_barriers};
}

Teamwork teamwork_of_block(const Block& block, const std::vector<Teamwork>& known) {
    Teamwork found;
    for (const Stmt& stmt : block) {
        add_teamwork(found, teamwork_of(stmt, known));
    }
    return found;
}

} // namespace

Teamwork teamwork_of(const Stmt& stmt, const std::vector<Teamwork>& known) {
    Teamwork found{.has_barriers = stmt.kind == StmtKind::Barrier};
    for (const Expr& whole : stmt.exprs) {
        walk_expr(whole, [&](const Expr& expr) {
            add_teamwork(found,
                         expr.kind == ExprKind::Call ? known[expr.index] : Teamwork{.has_atomics = expr.is_atomic()});
        });
    }
    for (const Block& inner : stmt.blocks) {
        add_teamwork(found, teamwork_of_block(inner, known));
    }
    return found;
}

std::vector<Teamwork> teamwork_of(const std::vector<Function>& functions) {
    std::vector<Teamwork> known;
    known.reserve(functions.size());
    for (const Function& function : functions) {
        known.push_back(teamwork_of_block(function.body, known));
    }
    return known;
}

} // namespace vfxgen::ir
