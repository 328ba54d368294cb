// C++'s built-in operators.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"

namespace vfxgen::frontend {
namespace {

using ir::Op;

std::optional<Op> op_for(clang::BinaryOperatorKind kind) {
    switch (kind) {
    case clang::BO_Add: return Op::Add;
    case clang::BO_Sub: return Op::Subtract;
    case clang::BO_Mul: return Op::Multiply;
    case clang::BO_Div: return Op::Divide;
    case clang::BO_Rem: return Op::Remainder;
    case clang::BO_And: return Op::BitAnd;
    case clang::BO_Or: return Op::BitOr;
    case clang::BO_Xor: return Op::BitXor;
    case clang::BO_Shl: return Op::ShiftLeft;
    case clang::BO_Shr: return Op::ShiftRight;
    case clang::BO_EQ: return Op::Equal;
    case clang::BO_NE: return Op::NotEqual;
    case clang::BO_LT: return Op::Less;
    case clang::BO_LE: return Op::LessEqual;
    case clang::BO_GT: return Op::Greater;
    case clang::BO_GE: return Op::GreaterEqual;
    default: return std::nullopt;
    }
}

bool is_shift(Op op) { return op == Op::ShiftLeft || op == Op::ShiftRight; }

/// In `i < std::size(a)` both sides are 64 bits wide. This finds `i`, and the size if it is a small constant.
std::optional<std::pair<const clang::Expr*, double>> widened_and_size(const clang::Expr& wide, const clang::Expr& size,
                                                                      const clang::ASTContext& ast) {
    const auto* widening = llvm::dyn_cast<clang::ImplicitCastExpr>(&wide);
    clang::Expr::EvalResult result;
    if (widening == nullptr || !scalar_of(widening->getSubExpr()->getType()) ||
        !wide.getType()->isUnsignedIntegerType() || !size.EvaluateAsInt(result, ast) ||
        result.Val.getInt().getActiveBits() > 31) {
        return std::nullopt;
    }
    return std::pair(widening->getSubExpr(), static_cast<double>(result.Val.getInt().getExtValue()));
}

} // namespace

ir::Expr Body::unary(const clang::UnaryOperator& expr) {
    const auto apply = [&](Op op) {
        const ir::Type type = type_of(expr);
        return ir::operation(op, type, ir::list(lower(expr.getSubExpr())), at(expr));
    };
    switch (expr.getOpcode()) {
    case clang::UO_Minus: return apply(Op::Negate);
    case clang::UO_Not: return apply(Op::BitNot);
    case clang::UO_LNot: return apply(Op::LogicalNot);
    // The only pointers that get this far are `this` and a range-for's iterator, and both stand for their object.
    case clang::UO_Deref:
    case clang::UO_Plus:
    case clang::UO_Extension: return lower(expr.getSubExpr());
    default:
        if (expr.isIncrementDecrementOp()) {
            return increment(expr, expr.isPostfix());
        }
        type_of(expr);
        context_.refuse(expr.getExprLoc(), "this operator is not supported in shaders; remove it");
    }
}

ir::Expr Body::increment(const clang::UnaryOperator& expr, bool keep_old) {
    ir::Expr place = writable(lower(expr.getSubExpr()), *expr.getSubExpr());
    place = pin(std::move(place));
    ir::Expr result = keep_old ? keep("before", place) : place;
    emit(ir::assign(
        place, ir::binary(expr.isIncrementOp() ? Op::Add : Op::Subtract, place, ir::constant(place.type, 1), at(expr)),
        at(expr)));
    return result;
}

ir::Expr Body::binary(const clang::BinaryOperator& expr) {
    const clang::Expr* left = expr.getLHS();
    const clang::Expr* right = expr.getRHS();
    if (expr.isCommaOp()) {
        discard(left);
        return lower(right);
    }
    if (expr.isLogicalOp()) {
        return short_circuit(expr);
    }
    if (expr.isAssignmentOp()) {
        const bool compound = expr.isCompoundAssignmentOp();
        return assignment(left, right,
                          compound ? op_for(clang::BinaryOperator::getOpForCompoundAssignment(expr.getOpcode()))
                                   : std::nullopt,
                          expr);
    }
    const std::optional<Op> op = op_for(expr.getOpcode());
    if (!op) {
        if (expr.isPtrMemOp()) {
            type_of(*right);
        }
        context_.refuse(expr.getExprLoc(), "this operator is not supported in shaders; use <, == and >");
    }
    if (expr.isComparisonOp() && !scalar_of(left->getType())) {
        if (std::optional<ir::Expr> folded = try_constant(expr)) {
            return std::move(*folded);
        }
        if (const auto narrow = widened_and_size(*left, *right, context_.ast())) {
            return ir::binary(*op, ir::convert(lower(narrow->first), ir::uint_type),
                              ir::constant(ir::uint_type, narrow->second), at(expr));
        }
    }
    const ir::Type type = type_of(*left);
    std::vector<ir::Expr> values =
        operands({left, right}, is_shift(*op) ? Order::LeftToRight : Order::Unspecified, expr);
    return ir::binary(*op, std::move(values[0]), ir::convert(std::move(values[1]), type), at(expr));
}

ir::Expr Body::assignment(const clang::Expr* left, const clang::Expr* right, std::optional<Op> op,
                          const clang::Expr& whole) {
    // `a.operator=(b)` evaluates the object first.
    std::vector<ir::Expr> values = operands(
        {left, right}, llvm::isa<clang::CXXMemberCallExpr>(whole) ? Order::LeftToRight : Order::RightToLeft, whole);
    if (values[0].type.is_void() || values[0].type.is_resource()) {
        context_.refuse(whole.getExprLoc(),
                        "a lambda, texture or buffer cannot be assigned in shaders; use a new variable");
    }
    ir::Expr place = writable(std::move(values[0]), *left);
    ir::Expr value = std::move(values[1]);
    // The place is used again as the result, and the assignment might change an index in it.
    const std::uint32_t root = ir::root_of(place).index;
    for (const ir::Expr* step = &place; ir::selects_part(*step); step = step->args.data()) {
        if (step->kind == ir::ExprKind::Index && ir::any_expr(step->args[1], [&](const ir::Expr& each) {
                return each.kind == ir::ExprKind::Call || (each.kind == ir::ExprKind::Local && each.index == root);
            })) {
            place = pin(std::move(place));
            break;
        }
    }
    if (op) {
        const ir::Scalar scalar =
            std::max({ir::Scalar::Int, place.type.scalar, is_shift(*op) ? ir::Scalar::Int : value.type.scalar});
        const ir::Type computed = ir::numeric(scalar, place.type.width);
        value = ir::binary(*op, ir::convert(place, computed), ir::convert(std::move(value), computed), at(whole));
        value = rounded_as(std::move(value), left->getType());
    }
    emit(ir::assign(place, ir::convert(std::move(value), place.type, at(whole)), at(whole)));
    return place;
}

ir::Expr Body::short_circuit(const clang::BinaryOperator& expr) {
    const bool is_and = expr.getOpcode() == clang::BO_LAnd;
    ir::Expr left = lower(expr.getLHS());
    ir::Expr right;
    ir::Block effects = collect([&] { right = lower(expr.getRHS()); });
    if (effects.empty() && functions_.is_speculatable(right)) {
        return ir::binary(is_and ? Op::Both : Op::Either, std::move(left), std::move(right), at(expr));
    }
    const ir::Expr result = keep(is_and ? "both" : "either", std::move(left));
    effects.push_back(ir::assign(result, std::move(right), at(expr)));
    emit(ir::if_then(is_and ? result : ir::negation(result), std::move(effects), {}, at(expr)));
    return result;
}

ir::Expr Body::choice(const clang::ConditionalOperator& expr) {
    const ir::Type type = type_of(expr);
    if (type.is_resource()) {
        context_.refuse(expr.getExprLoc(),
                        "a texture or buffer cannot be chosen at run time; read each in its own branch");
    }
    ir::Expr test = lower(expr.getCond());
    ir::Expr if_true;
    ir::Expr if_false;
    ir::Block then_block = collect([&] { if_true = lower(expr.getTrueExpr()); });
    ir::Block else_block = collect([&] { if_false = lower(expr.getFalseExpr()); });
    if (type.is_numeric() && then_block.empty() && else_block.empty() && functions_.is_speculatable(if_true) &&
        functions_.is_speculatable(if_false)) {
        return ir::conditional(std::move(test), std::move(if_true), std::move(if_false), at(expr));
    }
    ir::Expr result;
    if (!type.is_void()) {
        if_true = storable(std::move(if_true), type);
        if_false = storable(std::move(if_false), type);
        result = keep("chosen", ir::zero(type));
        if (expr.isGLValue()) {
            note_stand_in(result, if_true);
            note_stand_in(result, if_false);
        }
        then_block.push_back(ir::assign(result, std::move(if_true), at(expr)));
        else_block.push_back(ir::assign(result, std::move(if_false), at(expr)));
    }
    emit(ir::if_then(std::move(test), std::move(then_block), std::move(else_block), at(expr)));
    return result;
}

} // namespace vfxgen::frontend
