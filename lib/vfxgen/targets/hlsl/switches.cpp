#include "vfxgen/targets/hlsl/switches.hpp"

#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/flow.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/rewrite.hpp"
#include "vfxgen/pipeline/derivatives.hpp"
#include "vfxgen/targets/hlsl/helpers.hpp"

#include <functional>

namespace vfxgen::hlsl {
namespace {

/// Each `else if` nests, and Direct3D allows 64 levels. More cases than this are halved first.
constexpr std::size_t max_chained_cases = 12;

bool holds_array(const ir::Module& module, ir::Type type) {
    bool found = false;
    ir::walk_type(module, type, [&](ir::Type part) { found = found || part.is_array(); });
    return found && !type.is_resource();
}

/// A returned value is stored too.
bool stores_into_array(const ir::Module& module, const ir::Function& function, const ir::Stmt& choice) {
    bool found = false;
    for (const ir::Block& body : choice.blocks) {
        for (const ir::Region& write : ir::later_writes(module.functions, body)) {
            found = found || holds_array(module, function.locals[write.variable].type);
        }
        ir::walk_stmts(body, [&](const ir::Stmt& stmt) {
            found = found || (stmt.kind == ir::StmtKind::Return && holds_array(module, function.result));
        });
    }
    return found;
}

bool leaves_switch(const ir::Stmt& stmt) {
    const auto any_leaves = [](const ir::Block& block) { return std::ranges::any_of(block, leaves_switch); };
    return stmt.kind == ir::StmtKind::Break ||
           (stmt.kind == ir::StmtKind::If && std::ranges::any_of(stmt.blocks, any_leaves));
}

/// FXC takes no derivative in a real branch on a varying, even a flat one.
bool takes_derivative(const ir::Module& module, const ir::Stmt& choice) {
    bool found = false;
    for (const ir::Block& body : choice.blocks) {
        ir::walk_exprs(body, [&](const ir::Expr& expr) {
            found = found || (expr.kind == ir::ExprKind::Operation && ir::uses_derivatives(expr.op)) ||
                    (expr.kind == ir::ExprKind::Call && pipeline::find_derivative(module, expr.index));
        });
    }
    return found;
}

/// For a block after which the switch ends. What a `break` skips moves into the other branch, if that is enough.
void drop_breaks(ir::Block& block) {
    const auto found = std::ranges::find_if(block, leaves_switch);
    if (found == block.end()) {
        return;
    }
    if (found->kind == ir::StmtKind::Break) {
        block.erase(found, block.end());
        return;
    }
    ir::Block rest(found + 1, block.end());
    drop_breaks(rest);
    if (!rest.empty() && std::ranges::all_of(found->blocks, ir::falls_off)) {
        block.erase(found + 1, block.end());
        return ir::append(block, std::move(rest));
    }
    block.erase(found + 1, block.end());
    for (ir::Block& branch : block.back().blocks) {
        if (ir::falls_off(branch)) {
            ir::append(branch, rest);
        }
        drop_breaks(branch);
    }
}

/// A label as a constant, with its enumerator's name if it has one.
ir::Expr label_of(const ir::Module& module, const ir::Stmt& choice, ir::Word word) {
    ir::Expr label = ir::constant_bits(choice.exprs[0].type.scalar, word);
    if (choice.enumeration) {
        const auto& values = module.enumerations[*choice.enumeration].values;
        const auto found =
            std::ranges::find(values, word, [](const auto& each) { return static_cast<ir::Word>(each.second); });
        if (found != values.end()) {
            label.enumerator = {*choice.enumeration, static_cast<std::uint32_t>(found - values.begin())};
        }
    }
    return label;
}

/// The last case is taken when no other is. `is_chosen` makes the test for a label.
ir::Block chain_of_ifs(const std::function<ir::Expr(ir::Word)>& is_chosen, std::span<const ir::Case> cases) {
    if (cases.size() == 1) {
        return cases[0].body;
    }
    const std::size_t count = cases.size() > max_chained_cases ? cases.size() / 2 : 1;
    std::optional<ir::Expr> matches;
    for (const ir::Case& each : cases.first(count)) {
        for (const ir::Word label : each.labels) {
            ir::Expr test = is_chosen(label);
            matches = matches ? ir::binary(ir::Op::Either, std::move(*matches), std::move(test)) : std::move(test);
        }
    }
    return ir::list(ir::if_then(std::move(*matches), chain_of_ifs(is_chosen, cases.first(count)),
                                chain_of_ifs(is_chosen, cases.subspan(count))));
}

void replace_switch(const ir::Module& module, ir::Function& function, ir::Stmt choice, ir::Block& out) {
    std::vector<ir::Case> cases;
    ir::Case otherwise{.is_default = true};
    for (std::size_t i = 0; i < choice.blocks.size(); ++i) {
        drop_breaks(choice.blocks[i]);
        if (choice.labels[i].empty()) {
            otherwise.body = std::move(choice.blocks[i]);
        } else {
            cases.push_back({.labels = choice.labels[i], .body = std::move(choice.blocks[i])});
        }
    }
    const ir::Expr selector = cases.empty() ? ir::Expr{} : ir::let(function, out, "selector", choice.exprs[0]);
    cases.push_back(std::move(otherwise));
    ir::Block ifs = chain_of_ifs(
        [&](ir::Word label) { return ir::binary(ir::Op::Equal, selector, label_of(module, choice, label)); }, cases);
    if (std::ranges::none_of(ifs, leaves_switch)) {
        return ir::append(out, std::move(ifs));
    }
    // The breaks that are left need something to leave. No case continues a loop.
    if (ir::falls_off(ifs)) {
        ifs.push_back({ir::StmtKind::Break});
    }
    out.push_back(ir::make_loop(std::nullopt, std::move(ifs), {}, choice.at));
}

/// The breaks and returns that leave the loop whose body this is.
std::size_t count_exits(const ir::Block& block, bool is_in_inner_loop = false) {
    std::size_t count = 0;
    for (const ir::Stmt& stmt : block) {
        count += stmt.kind == ir::StmtKind::Return || (stmt.kind == ir::StmtKind::Break && !is_in_inner_loop) ? 1U : 0U;
        for (const ir::Block& inner : stmt.blocks) {
            count += count_exits(inner, is_in_inner_loop || stmt.kind == ir::StmtKind::Loop);
        }
    }
    return count;
}

bool may_lose_store(const ir::Module& module, const ir::Function& function, const ir::Stmt& stmt) {
    return stmt.kind == ir::StmtKind::Loop && stmt.exprs.empty() && count_exits(stmt.blocks[0]) > 1 &&
           ir::falls_off({stmt}) && stores_into_array(module, function, stmt);
}

} // namespace

void count_passes_of_open_loops(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        passes::rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
            if (may_lose_store(module, function, stmt)) {
                const ir::Expr count = ir::let(function, out, "passes", ir::constant(ir::uint_type, 0));
                stmt.exprs.push_back(ir::binary(ir::Op::NotEqual, count, ir::constant_bits(ir::Scalar::Uint, ~0U)));
                stmt.blocks[1].push_back(
                    ir::assign(count, ir::binary(ir::Op::Add, count, ir::constant(ir::uint_type, 1))));
            }
            out.push_back(std::move(stmt));
        });
    }
}

void keep_branches_on_arrays(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        ir::walk_stmts(function.body, [&](ir::Stmt& stmt) {
            stmt.keeps_branch = stmt.kind == ir::StmtKind::If && stores_into_array(module, function, stmt) &&
                                !takes_derivative(module, stmt) && !is_parsed_as_constant(module, stmt.exprs[0]);
        });
    }
}

void replace_switches(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        passes::rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
            // The body of a lone default may have ended the block.
            if (!ir::falls_off(out)) {
                return;
            }
            if (stmt.kind == ir::StmtKind::Switch) {
                replace_switch(module, function, std::move(stmt), out);
            } else {
                out.push_back(std::move(stmt));
            }
        });
    }
}

} // namespace vfxgen::hlsl
