#include "vfxgen/targets/hlsl/early_returns.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::hlsl {
namespace {

/// Each early return nests the rest one level deeper, and Direct3D allows 64. Later ones stay, at the cost of a
/// warning.
constexpr unsigned max_added_nesting = 24;

bool holds_return(const ir::Stmt& stmt) {
    return stmt.kind == ir::StmtKind::Return || std::ranges::any_of(stmt.blocks, [](const ir::Block& block) {
               return std::ranges::any_of(block, holds_return);
           });
}

/// Removes what follows the first statement that may return, and gives it back.
ir::Block split_after_return(ir::Block& block) {
    const auto found = std::ranges::find_if(block, holds_return);
    const auto first = found == block.end() ? found : found + 1;
    ir::Block rest(std::make_move_iterator(first), std::make_move_iterator(block.end()));
    block.erase(first, block.end());
    return rest;
}

class ReturnMover {
public:
    explicit ReturnMover(ir::Function& function) : function_(function) {}

    /// For a block after which the function ends.
    void mend(ir::Block& block, unsigned nesting) {
        if (nesting == max_added_nesting || std::ranges::none_of(block, holds_return)) {
            return;
        }
        ir::Block rest = split_after_return(block);
        ir::Stmt& last = block.back();
        if (last.kind == ir::StmtKind::Return) {
            return;
        }
        if (last.kind != ir::StmtKind::If || std::ranges::all_of(last.blocks, ir::falls_off)) {
            return return_afterwards(block, std::move(rest), nesting);
        }
        const unsigned added = rest.empty() ? 0 : 1;
        if (const auto open = std::ranges::find_if(last.blocks, ir::falls_off); open != last.blocks.end()) {
            ir::append(*open, std::move(rest));
        }
        for (ir::Block& branch : last.blocks) {
            mend(branch, nesting + added);
        }
    }

private:
    /// The block's last statement only notes its result, which is returned after it.
    void return_afterwards(ir::Block& block, ir::Block rest, unsigned nesting) {
        const bool may_go_on = ir::falls_off(block);
        ir::Block noting = ir::list(std::move(block.back()));
        block.pop_back();
        const ir::Expr result = ir::let(function_, block, "result", ir::zero(function_.result));
        result_ = result;
        has_result_ = ir::add_local(function_, "has_result", ir::bool_type);
        note_returns(noting, false);
        if (may_go_on || reads_flag(noting)) {
            block.push_back(ir::declare(has_result_, ir::constant(ir::bool_type, 0)));
        } else {
            drop_flag(noting);
        }
        ir::append(block, std::move(noting));
        if (!may_go_on) {
            return block.push_back(ir::return_value(result));
        }
        const ir::Expr has_result = has_result_;
        mend(rest, nesting + 1);
        block.push_back(ir::if_then(has_result, ir::list(ir::return_value(result)), std::move(rest)));
    }

    void note_returns(ir::Block& block, bool can_break) {
        if (std::ranges::none_of(block, holds_return)) {
            return;
        }
        ir::Block rest = split_after_return(block);
        if (block.back().kind == ir::StmtKind::Return) {
            block.back() = ir::assign(result_, std::move(block.back().exprs[0]), block.back().at);
            block.push_back(ir::assign(has_result_, ir::constant(ir::bool_type, 1)));
            if (can_break) {
                block.push_back({ir::StmtKind::Break});
            }
            return;
        }
        const bool may_go_on = ir::falls_off(block);
        const bool takes_breaks = block.back().kind != ir::StmtKind::If;
        for (ir::Block& inner : block.back().blocks) {
            note_returns(inner, can_break || takes_breaks);
        }
        note_returns(rest, can_break);
        if (!can_break && !rest.empty()) {
            return block.push_back(ir::if_then(ir::negation(has_result_), std::move(rest)));
        }
        if (can_break && takes_breaks) {
            const ir::Stmt leave{ir::StmtKind::Break};
            block.push_back(may_go_on ? ir::if_then(has_result_, {leave}) : leave);
        }
        ir::append(block, std::move(rest));
    }

    bool is_flag(const ir::Expr& expr) const { return ir::is_same(expr, has_result_); }

    bool reads_flag(const ir::Block& block) const {
        bool found = false;
        ir::walk_stmts(block, [&](const ir::Stmt& stmt) {
            found = found || (stmt.kind == ir::StmtKind::If &&
                              ir::any_expr(stmt.exprs[0], [&](const ir::Expr& expr) { return is_flag(expr); }));
        });
        return found;
    }

    void drop_flag(ir::Block& block) const {
        std::erase_if(
            block, [&](const ir::Stmt& stmt) { return stmt.kind == ir::StmtKind::Assign && is_flag(stmt.exprs[0]); });
        for (ir::Stmt& stmt : block) {
            std::ranges::for_each(stmt.blocks, [&](ir::Block& inner) { drop_flag(inner); });
        }
    }

    ir::Function& function_;
    ir::Expr result_;
    ir::Expr has_result_;
};

} // namespace

void put_returns_last(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        if (!function.result.is_void()) {
            ReturnMover(function).mend(function.body, 0);
        }
    }
}

} // namespace vfxgen::hlsl
