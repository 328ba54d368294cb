// Order of evaluation, temporaries and references.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace vfxgen::frontend {
namespace {

/// Whether evaluating the expression finds an object without reading it.
bool designates(const clang::Expr& expr) {
    return (expr.isGLValue() || expr.getType()->isPointerType()) && origin_of(expr) == Origin::Variable;
}

bool is_call_on_object(const clang::Expr& expr) {
    const auto* symbol = llvm::dyn_cast<clang::CXXOperatorCallExpr>(&expr);
    return llvm::isa<clang::CXXMemberCallExpr>(expr) || (symbol != nullptr && symbol->getOperator() == clang::OO_Call);
}

} // namespace

ir::Block Body::collect(llvm::function_ref<void()> lowering) {
    ir::Block block;
    const llvm::SaveAndRestore current(block_, &block);
    lowering();
    return block;
}

void Body::emit(ir::Stmt stmt) {
    if (ir::falls_off(*block_)) {
        block_->push_back(std::move(stmt));
    }
}

ir::Expr Body::keep(std::string name, ir::Expr value) {
    if (value.type.is_void() || value.type.is_resource()) {
        return value;
    }
    const ir::Location here = value.at;
    ir::Expr kept = ir::add_local(function_, std::move(name), value.type, here);
    if (is_in_half(value)) {
        function_.locals.back().markers.push_back({ir::Mark::Half});
    }
    emit(ir::declare(kept, std::move(value), here));
    return kept;
}

void Body::note_stand_in(const ir::Expr& copy, const ir::Expr& referent) {
    if (copy.kind == ir::ExprKind::Local) {
        const std::vector<ir::Region> regions = possible_referents(referent);
        std::ranges::copy(regions, std::back_inserter(stand_ins_[copy.index]));
    }
}

std::vector<ir::Region> Body::possible_referents(const ir::Expr& reference) const {
    const ir::Expr& root = ir::root_of(reference);
    if (const std::optional<ir::Region> region = ir::region_of(reference)) {
        const auto known = stand_ins_.find(region->variable);
        return known != stand_ins_.end() ? known->second : std::vector{*region};
    }
    // An arm of a choice, or what std::min or a function of the user's was given.
    std::vector<ir::Region> regions;
    for (std::size_t i = root.kind == ir::ExprKind::Conditional ? 1 : 0; i < root.args.size(); ++i) {
        if (root.kind != ir::ExprKind::Call || functions_.callee(root.index).shares_argument[i]) {
            std::ranges::move(possible_referents(root.args[i]), std::back_inserter(regions));
        }
    }
    return regions;
}

ir::Expr Body::pin(ir::Expr place) {
    for (ir::Expr* step = &place; ir::selects_part(*step); step = step->args.data()) {
        if (step->kind == ir::ExprKind::Index) {
            ir::Expr& index = step->args[1];
            if (!ir::is_constant(index) && !(index.kind == ir::ExprKind::Local && unchanging_.contains(index.index))) {
                index = keep("index", std::move(index));
                unchanging_.insert(index.index);
            }
        }
    }
    return place;
}

ir::Expr Body::referent(const std::string& name, ir::Expr lowered, const clang::Expr& source) {
    const Origin origin = origin_of(source);
    if (origin == Origin::Unknown) {
        context_.refuse(source.getExprLoc(),
                        "a shader cannot keep a reference that is chosen at run time; copy the value, or use an if");
    }
    return origin == Origin::Variable && ir::is_place(lowered) ? pin(std::move(lowered))
           : ir::is_constant(lowered) && source.getType().isConstQualified() && !has_mutable_field(source.getType())
               ? lowered
               : keep(name, std::move(lowered));
}

ir::Expr Body::writable(ir::Expr lowered, const clang::Expr& source) {
    if (origin_of(source) != Origin::Variable) {
        return referent("temporary", std::move(lowered), source);
    }
    if (ir::root_of(lowered).kind != ir::ExprKind::Local) {
        context_.refuse(source.getExprLoc(), "a constant cannot be changed; copy it into a variable");
    }
    return lowered;
}

std::vector<ir::Expr> Body::operands(llvm::ArrayRef<const clang::Expr*> exprs, Order order, const clang::Expr& whole) {
    std::vector<ir::Expr> values(exprs.size());
    std::vector<ir::Block> effects(exprs.size());
    bool refused = false;
    for (std::size_t i = 0; i < exprs.size(); ++i) {
        try {
            effects[i] = collect([&] { values[i] = narrowed(exprs[i]); });
        } catch (const Refused&) {
            refused = true;
        }
    }
    if (refused) {
        throw Refused();
    }
    if (std::ranges::all_of(effects, &ir::Block::empty)) {
        return values;
    }

    std::vector<ir::Accesses> accesses(exprs.size());
    std::vector<std::size_t> writers;
    for (std::size_t i = 0; i < exprs.size(); ++i) {
        accesses[i].add_block(module_, effects[i]);
        // A const reference counts as read: users expect the value that it had, and C++ gives the one that it will
        // have.
        if (designates(*exprs[i]) &&
            (order != Order::Unspecified || (!exprs[i]->getType().isConstQualified() && is_call_on_object(whole)))) {
            accesses[i].add_address(values[i]);
        } else if (!values[i].type.is_void()) { // A lambda reads its captures only once it is called.
            accesses[i].add_value(values[i]);
        }
        if (!accesses[i].writes.empty()) {
            writers.push_back(i);
        }
    }
    for (std::size_t step = 0; step < exprs.size(); ++step) {
        const std::size_t i = order == Order::RightToLeft ? exprs.size() - 1 - step : step;
        for (ir::Stmt& stmt : effects[i]) {
            emit(std::move(stmt));
        }
        for (const std::size_t writer : writers) {
            const bool runs_later = order == Order::RightToLeft ? writer < i : writer > i;
            if (writer == i || (order != Order::Unspecified && !runs_later)) {
                continue;
            }
            std::optional<std::uint32_t> shared = ir::find_overlap(accesses[writer].writes, accesses[i].reads);
            if (order == Order::Unspecified && !shared) {
                shared = ir::find_overlap(accesses[writer].writes, accesses[i].writes);
            }
            if (order == Order::Unspecified && shared) {
                context_.refuse(whole.getExprLoc(), fmt::format("one operand changes '{}' and another uses it, in an "
                                                                "order that C++ leaves open; use separate statements",
                                                                function_.locals[*shared].name));
            }
            if (shared) {
                const ir::Expr before = values[i];
                values[i] = designates(*exprs[i]) ? pin(before) : keep("earlier", before);
                if (origin_of(*exprs[i]) == Origin::Unknown) {
                    note_stand_in(values[i], before);
                }
                break;
            }
        }
    }
    return values;
}

} // namespace vfxgen::frontend
