#include "vfxgen/ir/precision.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"

#include <cmath>

namespace vfxgen::ir {
namespace {

Precision declared_precision(const Entity& entity) {
    return entity.has(Mark::Half) ? Precision::Half : Precision::Full;
}

/// Whether the operation has no form in half on some target. SPIRV-Cross prints the last five as functions of
/// Metal's `fast` or `precise`, which take only floats.
bool needs_floats(const Expr& operation) {
    switch (operation.op) {
    case Op::ToFloat:
    case Op::RoundToHalf:
    case Op::BitCast:
    case Op::Mul:
    case Op::Transpose:
    case Op::Determinant:

    case Op::Atan2:
    case Op::Sinh:
    case Op::Cosh:
    case Op::Tanh: return true;
    case Op::Normalize: return operation.type.width == 4;
    default: return takes_texture(operation.op);
    }
}

Precision greatest_precision(const Module& module, const Function& function, const std::vector<Expr>& operands) {
    Precision greatest = Precision::Any;
    for (const Expr& operand : operands) {
        if (operand.type.holds(Scalar::Float) && greatest != Precision::Full) {
            greatest = std::max(greatest, precision_of(module, function, operand));
        }
    }
    return greatest;
}

bool has_half_field(const Struct& record) {
    return std::ranges::any_of(record.fields, [](const Field& field) { return field.has(Mark::Half); });
}

bool mentions_half(const Module& module, const Function& function) {
    bool found = function.has(Mark::Half);
    const auto look_into = [&](Type type) {
        walk_type(module, type,
                  [&](Type part) { found = found || (part.is_struct() && has_half_field(module.struct_of(part))); });
    };
    look_into(function.result);
    for (const Variable& local : function.locals) {
        found = found || local.has(Mark::Half);
        look_into(local.type);
    }
    walk_exprs(function.body, [&](const Expr& expr) {
        const bool is_table = expr.kind == ExprKind::Global;
        found = found || expr.is(Op::ToHalf) || (is_table && module.globals[expr.index].has(Mark::Half)) ||
                (expr.type.is_struct() && has_half_field(module.struct_of(expr.type)));
    });
    return found;
}

} // namespace

Precision precision_of(const Module& module, const Function& function, const Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Constant: {
        const double size = std::fabs(to_number(expr.type.scalar, expr.index));
        return size == 0 || (size >= least_normal_half && size <= largest_half) ? Precision::Any : Precision::Full;
    }
    case ExprKind::Local: return declared_precision(function.locals[expr.index]);
    case ExprKind::Global: return declared_precision(module.globals[expr.index]);
    case ExprKind::Call: return declared_precision(module.functions[expr.index]);
    case ExprKind::Member: return declared_precision(module.struct_of(expr.args[0].type).fields[expr.index]);
    case ExprKind::Index:
    case ExprKind::Swizzle: return precision_of(module, function, expr.args[0]);
    case ExprKind::Operation: return operand_precision(module, function, expr);
    case ExprKind::Construct:
    case ExprKind::Conditional: break;
    }
    return expr.type.is_numeric() ? greatest_precision(module, function, expr.args) : Precision::Full;
}

Precision operand_precision(const Module& module, const Function& function, const Expr& operation) {
    if (operation.op == Op::ToHalf) {
        return Precision::Half;
    }
    const Type first = operation.args[0].type;
    const bool converts_integer =
        operation.op == Op::Convert && (first.holds(Scalar::Int) || first.holds(Scalar::Uint));
    return needs_floats(operation) || converts_integer ? Precision::Full
                                                       : greatest_precision(module, function, operation.args);
}

bool uses_half(const Module& module) {
    return std::ranges::any_of(module.structs, has_half_field) ||
           std::ranges::any_of(module.globals, [](const Global& global) { return global.has(Mark::Half); }) ||
           std::ranges::any_of(module.functions, [&](const Function& each) { return mentions_half(module, each); });
}

bool uses_half(const Module& module, std::uint32_t function) {
    const std::vector<bool> reached = reachable_from(module, {function});
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (reached[i] && mentions_half(module, module.functions[i])) {
            return true;
        }
    }
    return false;
}

} // namespace vfxgen::ir
