#include "vfxgen/ir/access.hpp"

#include "vfxgen/ir/walk.hpp"

namespace vfxgen::ir {
namespace {

void add_region(std::vector<Region>& regions, const Expr& place) {
    if (std::optional<Region> region = region_of(place)) {
        regions.push_back(std::move(*region));
    }
}

/// Adds what a call or an atomic may write through its arguments.
void add_references(std::vector<Region>& regions, const std::vector<Function>& functions, const Expr& expr) {
    if (expr.is_atomic()) {
        add_region(regions, expr.args[0]);
    }
    if (expr.kind != ExprKind::Call) {
        return;
    }
    for (std::size_t i = 0; i < expr.args.size(); ++i) {
        if (functions[expr.index].locals[i].is_reference) {
            add_region(regions, expr.args[i]);
        }
    }
}

bool may_overlap(const Region& a, const Region& b) {
    for (std::size_t i = 0; i < std::min(a.path.size(), b.path.size()); ++i) {
        if (a.path[i] != b.path[i] && a.path[i] >= 0 && b.path[i] >= 0) {
            return false;
        }
    }
    return a.variable == b.variable;
}

} // namespace

std::optional<Region> region_of(const Expr& place) {
    if (place.kind == ExprKind::Local) {
        return Region{place.index};
    }
    std::optional<Region> region = selects_part(place) ? region_of(place.args[0]) : std::nullopt;
    if (region) {
        std::int64_t step = -1;
        if (place.kind == ExprKind::Member || (place.kind == ExprKind::Swizzle && place.type.is_scalar())) {
            step = place.index;
        } else if (place.kind == ExprKind::Index && place.args[1].kind == ExprKind::Constant) {
            step = place.args[1].index;
        }
        region->path.push_back(step);
    }
    return region;
}

void Accesses::add_value(const Expr& expr) {
    add_region(reads, expr);
    add_address(expr);
}

void Accesses::add_address(const Expr& place) {
    for (const Expr& arg : place.args) {
        if (selects_part(place) && &arg == place.args.data()) {
            add_address(arg);
        } else {
            add_value(arg);
        }
    }
}

void Accesses::add_statement(const Module& module, const Stmt& stmt) {
    for (const Expr& expr : stmt.exprs) {
        if (&expr == stmt.exprs.data() && (stmt.kind == StmtKind::Assign || stmt.kind == StmtKind::Declare)) {
            add_region(writes, expr);
            add_address(expr);
            continue;
        }
        add_value(expr);
        add_references(writes, module.functions, expr);
    }
    for (const Block& inner : stmt.blocks) {
        add_block(module, inner);
    }
}

void Accesses::add_block(const Module& module, const Block& block) {
    for (const Stmt& stmt : block) {
        add_statement(module, stmt);
    }
}

std::vector<Region> later_writes(const std::vector<Function>& functions, const Block& block) {
    std::vector<Region> writes;
    walk_stmts(block, [&](const Stmt& stmt) {
        if (stmt.kind == StmtKind::Assign) {
            add_region(writes, stmt.exprs[0]);
        }
    });
    walk_exprs(block, [&](const Expr& expr) { add_references(writes, functions, expr); });
    return writes;
}

std::optional<std::uint32_t> find_overlap(const std::vector<Region>& a, const std::vector<Region>& b) {
    for (const Region& first : a) {
        if (std::ranges::any_of(b, [&](const Region& second) { return may_overlap(first, second); })) {
            return first.variable;
        }
    }
    return std::nullopt;
}

} // namespace vfxgen::ir
