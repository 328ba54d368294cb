#include "vfxgen/targets/hlsl/member_arrays.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/passes/rewrite.hpp"

#include <fmt/core.h>
#include <map>

namespace vfxgen::hlsl {
namespace {

/// The outermost member in `place` that is an array, of any rank, with an element chosen at run time.
ir::Expr* find_indexed_member(ir::Expr& place) {
    ir::Expr* found = nullptr;
    bool is_chosen = false;
    for (ir::Expr* step = &place; ir::selects_part(*step); step = step->args.data()) {
        if (step->kind == ir::ExprKind::Member) {
            found = std::exchange(is_chosen, false) ? step : found;
        } else if (step->kind == ir::ExprKind::Index && step->args[0].type.is_array()) {
            is_chosen = is_chosen || step->args[1].kind != ir::ExprKind::Constant;
        }
    }
    return found;
}

void store_through_copies(ir::Function& function, ir::Stmt store, ir::Block& out) {
    ir::Expr* member = find_indexed_member(store.exprs[0]);
    if (member == nullptr) {
        return out.push_back(std::move(store));
    }
    // An index may read the array that is about to change.
    passes::pin_computed_indices(function, out, *member);
    const ir::Expr original = *member;
    const ir::Expr copy = ir::let(function, out, "elements", original);
    *member = copy;
    store_through_copies(function, std::move(store), out);
    out.push_back(ir::assign(original, copy));
}

bool is_read_by_masks(const ir::Module& module, const ir::Expr& expr) {
    if (expr.kind != ir::ExprKind::Index || expr.args[1].kind == ir::ExprKind::Constant ||
        !expr.args[0].type.is_array() || ir::is_in_buffer(expr)) {
        return false;
    }
    const ir::Expr* whole = expr.args.data();
    while (whole->kind == ir::ExprKind::Index) {
        whole = whole->args.data();
    }
    const ir::Expr& root = ir::root_of(expr);
    const bool is_uniform =
        root.kind == ir::ExprKind::Global && module.globals[root.index].storage == ir::Storage::Resource;
    return whole->kind == ir::ExprKind::Member && !is_uniform && mixes_halves_and_integers(module, expr.type);
}

/// Visits the parts of `expr` that FXC would read by masks, the inner ones first.
template <class Visit>
void walk_masked_reads(const ir::Module& module, ir::Expr& expr, bool is_written, const Visit& visit) {
    for (std::size_t i = 0; i < expr.args.size(); ++i) {
        const bool is_reference =
            expr.kind == ir::ExprKind::Call && module.functions[expr.index].locals[i].is_reference;
        walk_masked_reads(module, expr.args[i], is_reference || (is_written && i == 0), visit);
    }
    if (!is_written && is_read_by_masks(module, expr)) {
        visit(expr);
    }
}

template <class Visit> void walk_masked_reads(ir::Module& module, const Visit& visit) {
    for (ir::Function& function : module.functions) {
        ir::walk_stmts(function.body, [&](ir::Stmt& stmt) {
            for (std::size_t i = 0; i < stmt.exprs.size(); ++i) {
                walk_masked_reads(module, stmt.exprs[i], stmt.kind == ir::StmtKind::Assign && i == 0, visit);
            }
        });
    }
}

ir::Function define_element_reader(const ir::Module& module, ir::Type array) {
    std::string counts;
    ir::Type inner = array;
    for (; inner.is_array(); inner = module.array(inner).element) {
        counts += fmt::format("{}{}", counts.empty() ? "" : "x", module.array(inner).count);
    }
    ir::Function function{{.name = fmt::format("vfx_element_of_{}_{}", counts, module.type_name(inner)),
                           .doc = "Keeps FXC from masking the bits of halves to choose an element.",
                           .markers = {{ir::Mark::Shared}}},
                          module.array(array).element,
                          {},
                          2};
    const ir::Expr elements = ir::add_local(function, "vfx_elements", array);
    const ir::Expr index = ir::add_local(function, "vfx_index", ir::int_type);
    function.body.push_back(ir::return_value(ir::element(module, elements, index)));
    return function;
}

} // namespace

bool mixes_halves_and_integers(const ir::Module& module, ir::Type type) {
    bool has_half = false;
    bool has_integer = false;
    ir::walk_type(module, type, [&](ir::Type part) {
        has_integer = has_integer || (part.is_numeric() && part.scalar != ir::Scalar::Float);
        has_half = has_half ||
                   (part.is_struct() && std::ranges::any_of(module.struct_of(part).fields, [](const ir::Field& field) {
                        return field.has(ir::Mark::Half) && field.type.is_numeric();
                    }));
    });
    return has_half && has_integer;
}

void read_from_copies_of_member_arrays(ir::Module& module) {
    std::map<ir::Type, std::uint32_t> readers;
    walk_masked_reads(module, [&](const ir::Expr& read) { readers.emplace(read.args[0].type, 0); });
    auto place = static_cast<std::uint32_t>(readers.size());
    for (auto& [array, index] : readers) {
        ir::prepend_function(module, define_element_reader(module, array));
        index = --place;
    }
    walk_masked_reads(module, [&](ir::Expr& read) {
        const std::uint32_t reader = readers.at(read.args[0].type);
        read = ir::call(module, reader,
                        ir::list(std::move(read.args[0]), ir::convert(std::move(read.args[1]), ir::int_type)), read.at);
    });
}

void store_into_copies_of_member_arrays(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        passes::rewrite_statements(function.body, [&](ir::Stmt stmt, ir::Block& out) {
            if (stmt.kind == ir::StmtKind::Assign && !ir::is_in_buffer(stmt.exprs[0])) {
                store_through_copies(function, std::move(stmt), out);
            } else {
                out.push_back(std::move(stmt));
            }
        });
    }
}

} // namespace vfxgen::hlsl
