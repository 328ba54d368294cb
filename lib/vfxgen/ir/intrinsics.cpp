#include "vfxgen/ir/intrinsics.hpp"

#include "vfxgen/ir/build.hpp"

#include <algorithm>

namespace vfxgen::ir {
namespace {

Type operand_type(Operands rule, std::size_t position, Type result, Type common) {
    switch (rule) {
    case Operands::Common: return common;
    case Operands::Number: return numeric(std::max(Scalar::Int, common.scalar), common.width);
    case Operands::Real: return numeric(Scalar::Float, common.width);
    case Operands::Truth: return numeric(Scalar::Bool, common.width);
    case Operands::Choice: return position == 0 ? numeric(Scalar::Bool, result.width) : result;
    case Operands::Refract: return position == 2 ? float_type : result;
    default: return result;
    }
}

Expr integer_dot(const Expr& a, const Expr& b, Location at) {
    Expr sum = binary(Op::Multiply, slice(a, 0, 1), slice(b, 0, 1), at);
    for (unsigned i = 1; i < a.type.width; ++i) {
        sum = binary(Op::Add, std::move(sum), binary(Op::Multiply, slice(a, i, 1), slice(b, i, 1), at), at);
    }
    return sum;
}

} // namespace

Expr intrinsic(Op op, Type result, std::vector<Expr> args, Location at) {
    Type common = bool_type;
    for (const Expr& arg : args) {
        common = numeric(std::max(common.scalar, arg.type.scalar), std::max(common.width, arg.type.width));
    }
    for (std::size_t i = 0; i < args.size(); ++i) {
        if (info(op).operands != Operands::Unchanged) {
            args[i] = convert(std::move(args[i]), operand_type(info(op).operands, i, result, common), at);
        } else if (op == Op::Mul && args[i].type.is_vector()) {
            const Type real = numeric(Scalar::Float, args[i].type.width);
            args[i] = convert(std::move(args[i]), real, at);
        } else if ((op == Op::Load || op == Op::TextureSize) && i > 0) {
            const Type whole = numeric(Scalar::Int, args[i].type.width);
            args[i] = convert(std::move(args[i]), whole, at);
        }
    }
    const Type first = args[0].type;
    const bool changes_nothing = (op == Op::Abs && first.scalar == Scalar::Uint) ||
                                 (op == Op::BitCast && first == result) ||
                                 ((op == Op::Any || op == Op::All) && first.is_scalar());
    if (changes_nothing || op == Op::Convert) {
        return convert(std::move(args[0]), result, at);
    }
    if (op == Op::Dot && first.is_scalar()) {
        return binary(Op::Multiply, std::move(args[0]), std::move(args[1]), at);
    }
    if (op == Op::Dot && first.scalar != Scalar::Float) {
        return integer_dot(args[0], args[1], at);
    }
    if (op == Op::Sign && first.scalar != Scalar::Float) {
        return operation(
            Op::Clamp, result,
            list(std::move(args[0]), constant(result, first.scalar == Scalar::Int ? -1 : 0), constant(result, 1)), at);
    }
    // Metal has no geometric functions of scalars.
    if (first.is_scalar() && (op == Op::Length || op == Op::Distance)) {
        Expr span =
            op == Op::Length ? std::move(args[0]) : binary(Op::Subtract, std::move(args[0]), std::move(args[1]), at);
        return operation(Op::Abs, result, list(std::move(span)), at);
    }
    return operation(op == Op::Normalize && first.is_scalar() ? Op::Sign : op, result, std::move(args), at);
}

} // namespace vfxgen::ir
