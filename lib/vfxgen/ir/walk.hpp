// Traversals. Each works on const and on mutable IR.
#pragma once

#include "vfxgen/ir/module.hpp"

#include <algorithm>

namespace vfxgen::ir {

/// Visits the arguments before the expression that uses them.
template <class E, class Visit> void walk_expr(E& expr, const Visit& visit) {
    for (E& arg : expr.args) {
        walk_expr(arg, visit);
    }
    visit(expr);
}

/// Visits a statement before those inside it.
template <class B, class Visit> void walk_stmts(B& block, const Visit& visit) {
    for (auto& stmt : block) {
        visit(stmt);
        for (B& inner : stmt.blocks) {
            walk_stmts(inner, visit);
        }
    }
}

template <class B, class Visit> void walk_exprs(B& block, const Visit& visit) {
    walk_stmts(block, [&](auto& stmt) {
        for (auto& expr : stmt.exprs) {
            walk_expr(expr, visit);
        }
    });
}

template <class Test> bool any_expr(const Expr& expr, const Test& test) {
    return test(expr) || std::ranges::any_of(expr.args, [&](const Expr& arg) { return any_expr(arg, test); });
}

/// Whether the two are written alike, wherever they stand.
inline bool is_same(const Expr& a, const Expr& b) {
    return a.kind == b.kind && a.type == b.type && a.index == b.index && a.op == b.op &&
           std::ranges::equal(a.args, b.args, is_same);
}

/// Whether it samples or loads. args[1] then says where.
inline bool reads_texels(const Expr& expr) {
    return expr.kind == ExprKind::Operation && takes_texture(expr.op) && expr.op != Op::TextureSize;
}

inline bool selects_part(const Expr& expr) {
    return expr.kind == ExprKind::Member || expr.kind == ExprKind::Index || expr.kind == ExprKind::Swizzle;
}

/// What `expr` is a part of.
template <class E> E& root_of(E& expr) { return selects_part(expr) ? root_of(expr.args[0]) : expr; }

/// Whether `expr` is a variable or a part of one.
inline bool is_place(const Expr& expr) {
    return root_of(expr).kind == ExprKind::Local || root_of(expr).kind == ExprKind::Global;
}

inline bool is_in_buffer(const Expr& expr) { return selects_part(expr) && root_of(expr).type.is_resource(); }

} // namespace vfxgen::ir
