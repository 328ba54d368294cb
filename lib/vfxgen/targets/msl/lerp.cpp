#include "vfxgen/targets/msl/lerp.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"

#include <set>

namespace vfxgen::msl {
namespace {

/// It is marked as shared, so two include files that both have it can meet.
ir::Function lerp_function(ir::Type type) {
    ir::Function function{{.name = "vfx_lerp" + (type.is_vector() ? std::to_string(type.width) : ""),
                           .doc = "As mix, but also defined for t outside [0, 1].",
                           .markers = {{ir::Mark::Shared}}},
                          type};
    const ir::Expr a = ir::add_local(function, "a", type);
    const ir::Expr b = ir::add_local(function, "b", type);
    const ir::Expr t = ir::add_local(function, "t", type);
    function.parameter_count = 3;
    const ir::Expr way = ir::binary(ir::Op::Multiply, t, ir::binary(ir::Op::Subtract, b, a));
    function.body.push_back(ir::return_value(ir::binary(ir::Op::Add, a, way)));
    return function;
}

std::set<ir::Type> lerped_types(const ir::Module& module) {
    std::set<ir::Type> types;
    for (const ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
            if (expr.is(ir::Op::Lerp)) {
                types.insert(expr.type);
            }
        });
    }
    return types;
}

} // namespace

void spell_out_lerp(ir::Module& module) {
    const std::set<ir::Type> types = lerped_types(module);
    // A function comes before its callers, so the new ones go first and the others move.
    std::vector<ir::Function> helpers;
    std::ranges::transform(types, std::back_inserter(helpers), lerp_function);
    module.functions.insert(module.functions.begin(), helpers.begin(), helpers.end());
    for (ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Call) {
                expr.index += static_cast<std::uint32_t>(helpers.size());
            } else if (expr.is(ir::Op::Lerp)) {
                const auto helper = static_cast<std::uint32_t>(std::distance(types.begin(), types.find(expr.type)));
                expr = ir::call(module, helper, std::move(expr.args), expr.at);
            }
        });
    }
}

} // namespace vfxgen::msl
