// Casts to and from half.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/frontend/halves.hpp"
#include "vfxgen/ir/precision.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::frontend {
namespace {

ir::Expr applied(ir::Op op, ir::Expr value, ir::Location at) {
    const ir::Type type = value.type;
    return ir::operation(op, type, ir::list(std::move(value)), at);
}

/// The type that a cast or a constructor names. Null for any other expression.
clang::QualType named_type(const clang::Expr& expr) {
    if (const auto* cast = llvm::dyn_cast<clang::ExplicitCastExpr>(&expr)) {
        return cast->getTypeAsWritten();
    }
    const auto* object = llvm::dyn_cast<clang::CXXTemporaryObjectExpr>(&expr);
    return object != nullptr ? object->getTypeSourceInfo()->getType() : clang::QualType();
}

} // namespace

ir::Expr Body::with_precision(ir::Expr value, const clang::Expr& source) {
    if (!value.type.holds(ir::Scalar::Float) || !source.isPRValue()) {
        return value;
    }
    if (context_.dialect() == Dialect::Metal) {
        const auto* cast = llvm::dyn_cast<clang::CastExpr>(&source);
        const bool only_reads = cast != nullptr && cast->getCastKind() == clang::CK_LValueToRValue;
        return only_reads ? std::move(value) : rounded_as(std::move(value), source.getType());
    }
    const clang::QualType type = named_type(source);
    if (type.isNull()) {
        return value;
    }
    const ir::Precision precision = ir::precision_of(module_, function_, value);
    if (!is_half(type)) {
        return precision == ir::Precision::Half ? applied(ir::Op::ToFloat, std::move(value), at(source)) : value;
    }
    const bool stays = precision == ir::Precision::Half || (precision == ir::Precision::Any && ir::is_constant(value));
    return stays ? value : applied(ir::Op::ToHalf, std::move(value), at(source));
}

/// Metal's half has 16 bits exactly, so text that is read back runs with no more.
ir::Expr Body::rounded_as(ir::Expr value, clang::QualType type) const {
    const bool rounds = context_.dialect() == Dialect::Metal && is_metal_half(type) && !value.is(ir::Op::RoundToHalf);
    const ir::Location here = value.at;
    return rounds ? applied(ir::Op::RoundToHalf, std::move(value), here) : value;
}

bool Body::is_in_half(const ir::Expr& value) const {
    return value.type.holds(ir::Scalar::Float) && ir::precision_of(module_, function_, value) == ir::Precision::Half;
}

} // namespace vfxgen::frontend
