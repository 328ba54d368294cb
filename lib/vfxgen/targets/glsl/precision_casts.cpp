#include "vfxgen/targets/glsl/precision_casts.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/precision.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"

#include <set>

namespace vfxgen::glsl {
namespace {

using ir::Expr;
using ir::ExprKind;

bool changes_precision(const Expr& expr) {
    return expr.is(ir::Op::Convert) && expr.type.scalar == ir::Scalar::Float &&
           expr.args[0].type.scalar == ir::Scalar::Float;
}

bool only_gathers(const Expr& expr) {
    return expr.kind == ExprKind::Construct || expr.kind == ExprKind::Conditional || expr.kind == ExprKind::Swizzle;
}

/// Finds the conversions that need a function, and marks each with an operation of its own.
class CastFinder {
public:
    explicit CastFinder(const ir::Module& module) : module_(module) {}

    void visit(Expr& expr) {
        const bool computes = expr.kind == ExprKind::Operation && !changes_precision(expr) &&
                              expr.type.scalar != ir::Scalar::Bool && !expr.args[0].type.is_resource();
        if (!computes) {
            return;
        }
        for (Expr& arg : expr.args) {
            if (expr.type.is_half) {
                narrow(arg);
            } else if (std::ranges::none_of(expr.args, [&](const Expr& each) { return is_highp(each); })) {
                widen(arg);
            }
        }
    }

    const std::set<ir::Type>& types() const { return types_; }

private:
    /// As GLSL sees the printed text. A constant or a bool has no precision.
    bool is_highp(const Expr& expr) const {
        if (expr.kind == ExprKind::Constant || (expr.type.is_numeric() && expr.type.scalar == ir::Scalar::Bool)) {
            return false;
        }
        if (expr.is(ir::Op::ToHalf) || expr.is(ir::Op::ToFloat)) {
            return expr.is(ir::Op::ToFloat);
        }
        if (expr.kind == ExprKind::Member) {
            return !(expr.type.is_numeric() &&
                     module_.struct_of(expr.args[0].type).fields[expr.index].has(ir::Mark::Half));
        }
        if (expr.kind == ExprKind::Index && expr.args[0].type.is_vector()) {
            return is_highp(expr.args[0]);
        }
        if (only_gathers(expr) || expr.kind == ExprKind::Operation) {
            return std::ranges::any_of(expr.args, [&](const Expr& arg) { return is_highp(arg); });
        }
        return !expr.type.is_half;
    }

    void narrow(Expr& operand) {
        if (changes_precision(operand) && is_highp(operand)) {
            mark(operand, ir::Op::ToHalf);
        } else if (only_gathers(operand)) {
            std::ranges::for_each(operand.args, [&](Expr& part) { narrow(part); });
        }
    }

    void widen(Expr& operand) {
        const bool is_mediump = operand.type.is_half || changes_precision(operand) ||
                                (operand.type.holds(ir::Scalar::Float) && ir::is_place(operand));
        if (is_mediump) {
            const ir::Type type = operand.type;
            const ir::Type wide = ir::numeric(ir::Scalar::Float, type.width);
            operand = changes_precision(operand) && !type.is_half
                          ? std::move(operand)
                          : ir::operation(ir::Op::Convert, wide, ir::list(std::move(operand)));
            mark(operand, ir::Op::ToFloat);
        } else if (only_gathers(operand)) {
            std::ranges::for_each(operand.args, [&](Expr& part) { widen(part); });
        }
    }

    void mark(Expr& conversion, ir::Op op) {
        const ir::Type type = conversion.type;
        types_.insert(type);
        conversion = ir::operation(op, type, ir::list(std::move(conversion)));
    }

    const ir::Module& module_;
    std::set<ir::Type> types_;
};

/// It is marked as shared, so two include files that both have it can meet.
ir::Function cast_function(const ir::Module& module, ir::Type type) {
    ir::Function function{{.name = "vfx_" + module.type_name(type), .markers = {{ir::Mark::Shared}}}, type};
    function.body.push_back(ir::return_value(ir::add_local(function, "value", type)));
    function.parameter_count = 1;
    return function;
}

} // namespace

void spell_precision_casts(ir::Module& module) {
    if (!ir::uses_half(module)) {
        return;
    }
    CastFinder finder(module);
    for (ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](Expr& expr) { finder.visit(expr); });
    }
    for (const ir::Type type : finder.types()) {
        ir::prepend_function(module, cast_function(module, type));
        for (ir::Function& function : module.functions) {
            ir::walk_exprs(function.body, [&](Expr& expr) {
                if ((expr.is(ir::Op::ToHalf) || expr.is(ir::Op::ToFloat)) && expr.type == type) {
                    expr = ir::call(module, 0, std::move(expr.args));
                }
            });
        }
    }
}

} // namespace vfxgen::glsl
