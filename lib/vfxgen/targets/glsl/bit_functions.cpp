#include "vfxgen/targets/glsl/bit_functions.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"

#include <array>
#include <set>

namespace vfxgen::glsl {
namespace {

/// The lower halves of all groups of 2, 4, 8, 16 and 32 bits.
constexpr std::array<std::uint32_t, 5> lower_halves{0x55555555, 0x33333333, 0x0F0F0F0F, 0x00FF00FF, 0x0000FFFF};

/// Both work on ever larger groups: a count adds the halves of each, and a reversal swaps them.
ir::Function bit_function(ir::Op op, unsigned width) {
    const ir::Type type = ir::numeric(ir::Scalar::Uint, width);
    const bool counts = op == ir::Op::CountBits;
    const std::string name =
        std::string(counts ? "vfx_count_bits" : "vfx_reverse_bits") + (width > 1 ? std::to_string(width) : "");
    ir::Function function{{.name = name, .markers = {{ir::Mark::Shared}}}, type, {}, 1};
    const ir::Expr bits = ir::add_local(function, "bits", type);
    for (unsigned level = 0; level < lower_halves.size(); ++level) {
        const ir::Expr mask = ir::constant(type, lower_halves[level]);
        const ir::Expr half = ir::constant(type, 1U << level);
        const ir::Expr lower = ir::binary(ir::Op::BitAnd, bits, mask);
        const ir::Expr upper = ir::binary(ir::Op::BitAnd, ir::binary(ir::Op::ShiftRight, bits, half), mask);
        function.body.push_back(
            ir::assign(bits, counts ? ir::binary(ir::Op::Add, lower, upper)
                                    : ir::binary(ir::Op::BitOr, ir::binary(ir::Op::ShiftLeft, lower, half), upper)));
    }
    function.body.push_back(ir::return_value(bits));
    return function;
}

} // namespace

void supply_bit_functions(ir::Module& module) {
    std::set<std::pair<ir::Op, unsigned>> needed;
    for (const ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
            if (expr.is(ir::Op::CountBits) || expr.is(ir::Op::ReverseBits)) {
                needed.emplace(expr.op, expr.type.width);
            }
        });
    }
    for (const std::pair<ir::Op, unsigned>& each : needed) {
        ir::prepend_function(module, bit_function(each.first, each.second));
        const auto replace = [&](ir::Expr& expr) {
            if (expr.is(each.first) && expr.type.width == each.second) {
                ir::Expr bits = ir::convert(std::move(expr.args[0]), module.functions[0].result);
                expr = ir::convert(ir::call(module, 0, ir::list(std::move(bits))), expr.type);
            }
        };
        for (ir::Function& function : module.functions) {
            ir::walk_exprs(function.body, replace);
        }
    }
}

} // namespace vfxgen::glsl
