#include "vfxgen/ir/flow.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"

#include <functional>

namespace vfxgen::ir {
namespace {

/// Whether the block has a `break` that leaves the loop or switch around it.
bool breaks_out(const Block& block) {
    return std::ranges::any_of(block, [](const Stmt& stmt) {
        return stmt.kind == StmtKind::Break ||
               (stmt.kind == StmtKind::If && std::ranges::any_of(stmt.blocks, breaks_out));
    });
}

bool completes(const Stmt& stmt) {
    switch (stmt.kind) {
    case StmtKind::Break:
    case StmtKind::Continue:
    case StmtKind::Return:
    case StmtKind::Discard: return false;
    case StmtKind::If: return std::ranges::any_of(stmt.blocks, falls_off);
    case StmtKind::Loop: return !stmt.exprs.empty() || breaks_out(stmt.blocks[0]);
    case StmtKind::Switch:
        return std::ranges::none_of(stmt.labels, &std::vector<Word>::empty) ||
               std::ranges::any_of(stmt.blocks, falls_off) || std::ranges::any_of(stmt.blocks, breaks_out);
    default: return true;
    }
}

/// A `continue` ends its block, and inner switches have none left, so only ifs need a look.
void replace_continues(Block& block, const std::function<Block()>& replacement) {
    for (Stmt& stmt : block) {
        if (stmt.kind == StmtKind::If) {
            replace_continues(stmt.blocks[0], replacement);
            replace_continues(stmt.blocks[1], replacement);
        }
    }
    if (!block.empty() && block.back().kind == StmtKind::Continue) {
        block.pop_back();
        append(block, replacement());
    }
}

/// Whether the statement fits in a `for` header on every target.
bool is_simple_step(const Stmt& stmt) {
    const auto needs_temporary = [](const Expr& expr) {
        return expr.kind == ExprKind::Call || expr.kind == ExprKind::Index ||
               (expr.kind == ExprKind::Operation && info(expr.op).symbol.empty()) || expr.is(Op::Remainder);
    };
    return stmt.kind == StmtKind::Assign && stmt.exprs[0].kind == ExprKind::Local && stmt.exprs[0].type.is_scalar() &&
           !any_expr(stmt.exprs[1], needs_temporary);
}

} // namespace

bool falls_off(const Block& block) { return block.empty() || completes(block.back()); }

std::size_t size_of(const Block& block) {
    std::size_t size = 0;
    walk_stmts(block, [&](const Stmt&) { ++size; });
    walk_exprs(block, [&](const Expr&) { ++size; });
    return size;
}

Stmt make_loop(std::optional<Expr> condition, Block body, Block step, Location at) {
    if (!std::ranges::all_of(step, is_simple_step)) {
        const bool ends_normally = falls_off(body);
        replace_continues(body, [&] {
            Block replacement = step;
            if (falls_off(replacement)) {
                replacement.push_back({StmtKind::Continue});
            }
            return replacement;
        });
        if (ends_normally) {
            append(body, std::move(step));
        }
        step = {};
    }
    Stmt loop{.kind = StmtKind::Loop, .blocks = list(std::move(body), std::move(step)), .at = at};
    if (condition && (condition->kind != ExprKind::Constant || condition->index == 0)) {
        loop.exprs.push_back(std::move(*condition));
    }
    return loop;
}

Block make_switch(Function& function, Expr selector, std::vector<Case> cases, Location at) {
    for (std::size_t i = cases.size(); i-- > 1;) {
        if (falls_off(cases[i - 1].body)) {
            append(cases[i - 1].body, cases[i].body);
        }
    }
    Block result;
    std::optional<Expr> skips;
    Stmt choice{.kind = StmtKind::Switch, .exprs = list(std::move(selector)), .at = at};
    for (Case& each : cases) {
        replace_continues(each.body, [&] {
            if (!skips) {
                skips = let(function, result, "skip_rest", constant(bool_type, 0));
            }
            return list(assign(*skips, constant(bool_type, 1)), Stmt{StmtKind::Break});
        });
        if (falls_off(each.body)) {
            each.body.push_back({StmtKind::Break});
        }
        choice.labels.push_back(each.is_default ? std::vector<Word>{} : std::move(each.labels));
        choice.blocks.push_back(std::move(each.body));
    }
    if (!cases.empty()) {
        result.push_back(std::move(choice));
    }
    if (skips) {
        result.push_back(if_then(*skips, list(Stmt{StmtKind::Continue})));
    }
    return result;
}

} // namespace vfxgen::ir
