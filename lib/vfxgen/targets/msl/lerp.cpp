#include "vfxgen/targets/msl/lerp.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/precision.hpp"
#include "vfxgen/ir/walk.hpp"

#include <set>

namespace vfxgen::msl {
namespace {

/// The type of the operands, and whether they are halves.
using LerpKind = std::pair<ir::Type, bool>;

LerpKind kind_of(const ir::Module& module, const ir::Function& function, const ir::Expr& lerp) {
    return {lerp.type, ir::precision_of(module, function, lerp) == ir::Precision::Half};
}

/// It is marked as shared, so two include files that both have it can meet.
ir::Function lerp_function(const LerpKind& kind) {
    const auto [type, is_half] = kind;
    const std::string stem = is_half ? "vfx_lerp_half" : "vfx_lerp";
    ir::Function function{{.name = stem + (type.is_vector() ? std::to_string(type.width) : ""),
                           .doc = "As mix, but also defined for t outside [0, 1].",
                           .markers = {{ir::Mark::Shared}}},
                          type};
    const ir::Expr a = ir::add_local(function, "a", type);
    const ir::Expr b = ir::add_local(function, "b", type);
    const ir::Expr t = ir::add_local(function, "t", type);
    function.parameter_count = 3;
    if (is_half) {
        function.markers.push_back({ir::Mark::Half});
        for (ir::Variable& parameter : function.locals) {
            parameter.markers.push_back({ir::Mark::Half});
        }
    }
    const ir::Expr way = ir::binary(ir::Op::Multiply, t, ir::binary(ir::Op::Subtract, b, a));
    function.body.push_back(ir::return_value(ir::binary(ir::Op::Add, a, way)));
    return function;
}

std::set<LerpKind> lerp_kinds(const ir::Module& module) {
    std::set<LerpKind> kinds;
    for (const ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
            if (expr.is(ir::Op::Lerp)) {
                kinds.insert(kind_of(module, function, expr));
            }
        });
    }
    return kinds;
}

} // namespace

void spell_out_lerp(ir::Module& module) {
    std::set<LerpKind> kinds = lerp_kinds(module);
    // The call of a helper is no constant, so a lerp of halves and such a call is one of floats.
    for (const auto& [type, is_half] : std::set(kinds)) {
        kinds.emplace(type, false);
    }
    // A function comes before its callers, so the new ones go first and the others move.
    std::vector<ir::Function> helpers;
    std::ranges::transform(kinds, std::back_inserter(helpers), lerp_function);
    module.functions.insert(module.functions.begin(), helpers.begin(), helpers.end());
    for (ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Call) {
                expr.index += static_cast<std::uint32_t>(helpers.size());
            } else if (expr.is(ir::Op::Lerp)) {
                const auto helper = static_cast<std::uint32_t>(
                    std::distance(kinds.begin(), kinds.find(kind_of(module, function, expr))));
                expr = ir::call(module, helper, std::move(expr.args), expr.at);
            }
        });
    }
}

} // namespace vfxgen::msl
