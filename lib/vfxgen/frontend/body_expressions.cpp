// Names, parts and conversions.
#include "vfxgen/frontend/body.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace vfxgen::frontend {
namespace {

bool is_foreign_arithmetic(clang::QualType type) {
    return (type->isArithmeticType() || type->isEnumeralType()) && !scalar_of(type);
}

/// The expression inside a node that only records how C++ arrived at it.
const clang::Expr* wrapped_by(const clang::Expr& expr) {
    switch (expr.getStmtClass()) {
    case clang::Stmt::ParenExprClass: return llvm::cast<clang::ParenExpr>(expr).getSubExpr();
    case clang::Stmt::ExprWithCleanupsClass: return llvm::cast<clang::FullExpr>(expr).getSubExpr();
    case clang::Stmt::MaterializeTemporaryExprClass:
        return llvm::cast<clang::MaterializeTemporaryExpr>(expr).getSubExpr();
    case clang::Stmt::CXXBindTemporaryExprClass: return llvm::cast<clang::CXXBindTemporaryExpr>(expr).getSubExpr();
    case clang::Stmt::SubstNonTypeTemplateParmExprClass:
        return llvm::cast<clang::SubstNonTypeTemplateParmExpr>(expr).getReplacement();
    case clang::Stmt::CXXDefaultArgExprClass: return llvm::cast<clang::CXXDefaultArgExpr>(expr).getExpr();
    case clang::Stmt::CXXDefaultInitExprClass: return llvm::cast<clang::CXXDefaultInitExpr>(expr).getExpr();
    case clang::Stmt::CXXRewrittenBinaryOperatorClass:
        return llvm::cast<clang::CXXRewrittenBinaryOperator>(expr).getSemanticForm();
    case clang::Stmt::ArrayInitLoopExprClass:
        return llvm::cast<clang::ArrayInitLoopExpr>(expr).getCommonExpr()->getSourceExpr();
    default: return nullptr;
    }
}

bool names_anything(const clang::Stmt& stmt) {
    return llvm::isa<clang::DeclRefExpr, clang::SubstNonTypeTemplateParmExpr>(stmt) ||
           llvm::any_of(stmt.children(),
                        [](const clang::Stmt* child) { return child != nullptr && names_anything(*child); });
}

/// Whether the field belongs to a vector, matrix or array of the language.
bool is_native_field(const clang::FieldDecl& field) {
    const clang::RecordDecl* owner = field.getParent();
    while (owner->isAnonymousStructOrUnion()) {
        owner = llvm::dyn_cast<clang::RecordDecl>(owner->getParent());
        if (owner == nullptr) {
            return false;
        }
    }
    return find_marker(*owner, "type").has_value();
}

} // namespace

ir::Expr Body::lower(const clang::Expr* expr) {
    const llvm::SaveAndRestore depth(expression_depth_, expression_depth_ + 1);
    if (expression_depth_ > max_expression_depth) {
        context_.refuse(expr->getBeginLoc(), "this expression is nested too deeply; split it");
    }
    if (++nodes_ > max_function_size * 10) {
        context_.refuse(function_.at, too_large_message());
    }
    const clang::Expr* inner = wrapped_by(*expr);
    ir::Expr value = inner != nullptr ? lower(inner) : with_precision(dispatch(*expr), *expr);
    const clang::CXXRecordDecl* closure = value.type.is_struct() ? closure_of(expr->getType()) : nullptr;
    return closure != nullptr ? unpack_closure(*closure, std::move(value)) : value;
}

ir::Expr Body::dispatch(const clang::Expr& expr) {
    if (const auto* conversion = llvm::dyn_cast<clang::CastExpr>(&expr)) {
        return cast(*conversion);
    }
    if (const auto* invocation = llvm::dyn_cast<clang::CallExpr>(&expr)) {
        return call(*invocation);
    }
    switch (expr.getStmtClass()) {
    case clang::Stmt::DeclRefExprClass: return named(*llvm::cast<clang::DeclRefExpr>(expr).getDecl(), expr);
    case clang::Stmt::CXXThisExprClass:
        if (!bindings_.contains(nullptr)) {
            throw Refused();
        }
        return bindings_[nullptr];
    case clang::Stmt::MemberExprClass: return member(llvm::cast<clang::MemberExpr>(expr));
    case clang::Stmt::ArraySubscriptExprClass:
        return subscript(llvm::cast<clang::ArraySubscriptExpr>(expr).getBase(),
                         llvm::cast<clang::ArraySubscriptExpr>(expr).getIdx(), expr);
    case clang::Stmt::UnaryOperatorClass: return unary(llvm::cast<clang::UnaryOperator>(expr));
    case clang::Stmt::BinaryOperatorClass:
    case clang::Stmt::CompoundAssignOperatorClass: return binary(llvm::cast<clang::BinaryOperator>(expr));
    case clang::Stmt::ConditionalOperatorClass: return choice(llvm::cast<clang::ConditionalOperator>(expr));
    case clang::Stmt::CXXConstructExprClass:
    case clang::Stmt::CXXTemporaryObjectExprClass: return construction(llvm::cast<clang::CXXConstructExpr>(expr));
    case clang::Stmt::InitListExprClass: {
        const auto& braces = llvm::cast<clang::InitListExpr>(expr);
        return braces.isTransparent() ? lower(braces.getInit(0))
                                      : aggregate(expr, braces.inits(), braces.getArrayFiller());
    }
    case clang::Stmt::CXXParenListInitExprClass: {
        const auto& parentheses = llvm::cast<clang::CXXParenListInitExpr>(expr);
        return aggregate(expr, parentheses.getInitExprs(), parentheses.getArrayFiller());
    }
    case clang::Stmt::ImplicitValueInitExprClass:
    case clang::Stmt::CXXScalarValueInitExprClass: return ir::zero(type_of(expr));
    case clang::Stmt::LambdaExprClass: return lambda(llvm::cast<clang::LambdaExpr>(expr));
    case clang::Stmt::CXXNewExprClass:
    case clang::Stmt::CXXDeleteExprClass:
        context_.refuse(expr.getExprLoc(), "shaders have no heap; use a local variable or a fixed array");
    case clang::Stmt::CXXThrowExprClass:
        context_.refuse(expr.getExprLoc(),
                        "exceptions are not supported in shaders; return a value that says what happened");
    case clang::Stmt::StringLiteralClass:
        context_.refuse(expr.getExprLoc(), "strings are not supported in shaders; use an enum");
    default: break;
    }
    // Literals, sizeof, consteval calls, concepts and the like.
    if (std::optional<ir::Expr> folded = try_constant(expr)) {
        return std::move(*folded);
    }
    if (const auto* folded = llvm::dyn_cast<clang::ConstantExpr>(&expr)) {
        return lower(folded->getSubExpr());
    }
    context_.refuse(expr.getExprLoc(),
                    "this kind of expression is not supported in shaders; rewrite it with plain operators and calls");
}

void Body::discard(const clang::Expr* expr) {
    const clang::Expr* bare = expr->IgnoreParens();
    const auto* step = llvm::dyn_cast<clang::UnaryOperator>(bare);
    const auto* pair = llvm::dyn_cast<clang::BinaryOperator>(bare);
    if (step != nullptr && step->isIncrementDecrementOp()) {
        increment(*step, false);
    } else if (pair != nullptr && pair->isCommaOp()) {
        discard(pair->getLHS());
        discard(pair->getRHS());
    } else {
        lower(expr);
    }
}

std::optional<ir::Expr> Body::try_constant(const clang::Expr& expr) {
    const ir::Type type = type_of(expr);
    clang::Expr::EvalResult result;
    if (!expr.EvaluateAsRValue(result, context_.ast()) || result.HasSideEffects || result.HasUndefinedBehavior) {
        return std::nullopt;
    }
    return types_.constant(result.Val, type, expr.getExprLoc());
}

ir::Expr Body::named(const clang::ValueDecl& declaration, const clang::Expr& use) {
    if (const auto bound = bindings_.find(&declaration); bound != bindings_.end()) {
        return bound->second;
    }
    if (refused_variables_.contains(&declaration)) {
        throw Refused();
    }
    if (const auto* binding = llvm::dyn_cast<clang::BindingDecl>(&declaration)) {
        return lower(binding->getBinding());
    }
    if (const auto* parameter = llvm::dyn_cast<clang::ParmVarDecl>(&declaration); variant_.passed.contains(parameter)) {
        context_.refuse(use.getExprLoc(),
                        "a function that was passed in can only be called or passed on; pass a lambda to do more");
    }
    const auto* declared = llvm::dyn_cast<clang::VarDecl>(&declaration);
    if (declared == nullptr) {
        if (std::optional<ir::Expr> folded = try_constant(use)) {
            const auto* constant = llvm::dyn_cast<clang::EnumConstantDecl>(&declaration);
            if (const auto index = constant != nullptr ? types_.enumeration(use.getType()) : std::nullopt) {
                const auto all = llvm::cast<clang::EnumDecl>(constant->getDeclContext())->enumerators();
                folded->enumerator = {
                    *index, static_cast<std::uint32_t>(std::distance(all.begin(), llvm::find(all, constant)))};
            }
            return std::move(*folded);
        }
        context_.refuse(use.getExprLoc(),
                        "this name is not a value that shaders can use; use a variable or a constant");
    }
    const std::string name = declared->getName().str();
    if (!declared->getType().getNonReferenceType().isConstant(context_.ast()) && !declared->hasLocalStorage()) {
        context_.refuse(
            use.getExprLoc(),
            fmt::format("'{}' is a mutable global, which shaders lack; make it constexpr or pass it as a parameter",
                        name));
    }
    const clang::VarDecl* defined = nullptr;
    const clang::Expr* initialiser = declared->getAnyInitializer(defined);
    if (initialiser == nullptr) {
        context_.refuse(
            use.getExprLoc(),
            fmt::format("'{}' has no value here; define it in this file or in a header that it includes", name));
    }
    if (std::optional<ir::Expr> table = functions_.shared_constant(*defined)) {
        return std::move(*table);
    }
    if (const clang::CXXRecordDecl* closure = closure_of(defined->getType());
        closure != nullptr && closure->capture_size() == 0) {
        return {};
    }
    const ir::Type type = types_.lower(defined->getType(), use.getExprLoc());
    const clang::APValue* evaluated =
        defined->getType().isConstant(context_.ast()) ? defined->evaluateValue() : nullptr;
    std::optional<ir::Expr> value =
        evaluated != nullptr ? types_.constant(*evaluated, type, use.getExprLoc()) : std::nullopt;
    if (!value && defined->isLocalVarDeclOrParm()) {
        context_.refuse(
            use.getExprLoc(),
            fmt::format(
                "'{}' has no value at this point; initialise it first, and without 'static' unless it is constexpr",
                name));
    }
    // A const global that calls sin, say, is no C++ constant, but its initialiser can read nothing that changes.
    return functions_.share_constant(*defined, value ? std::move(*value) : storable(lower(initialiser), type));
}

ir::Expr Body::member(const clang::MemberExpr& expr) {
    const auto* field = llvm::dyn_cast<clang::FieldDecl>(expr.getMemberDecl());
    if (field == nullptr) {
        discard(expr.getBase());
        return named(*expr.getMemberDecl(), expr);
    }
    ir::Expr object = lower(expr.getBase());
    if (object.type.kind == ir::TypeKind::Buffer && context_.dialect() == Dialect::Metal) {
        return object;
    }
    if (!is_native_field(*field)) {
        return ir::part(module_, std::move(object), types_.field_index(*field));
    }
    if (field->isAnonymousStructOrUnion()) {
        return object;
    }
    std::vector<unsigned> components;
    for (const char letter : field->getName()) {
        components.push_back(static_cast<unsigned>(std::string_view("xyzwrgba").find(letter) % 4));
    }
    if (!object.type.is_vector() || components.size() > 4) {
        context_.refuse(expr.getExprLoc(),
                        fmt::format("'{}' is internal to the library; use []", field->getName().str()));
    }
    return ir::swizzle(std::move(object), components);
}

ir::Expr Body::cast(const clang::CastExpr& expr) {
    const clang::Expr* operand = expr.getSubExpr();
    switch (expr.getCastKind()) {
    case clang::CK_LValueToRValue:
    case clang::CK_NoOp:
    case clang::CK_ConstructorConversion:
    case clang::CK_UserDefinedConversion: return lower(operand);
    case clang::CK_ToVoid: discard(operand); return {};
    case clang::CK_DerivedToBase:
    case clang::CK_UncheckedDerivedToBase: {
        ir::Expr object = lower(operand);
        const clang::CXXRecordDecl* derived = operand->getType()->isPointerType()
                                                  ? operand->getType()->getPointeeCXXRecordDecl()
                                                  : operand->getType()->getAsCXXRecordDecl();
        for (const clang::CXXBaseSpecifier* base : expr.path()) {
            object = ir::part(module_, std::move(object), static_cast<std::uint32_t>(base - derived->bases_begin()));
            derived = base->getType()->getAsCXXRecordDecl();
        }
        return object;
    }
    case clang::CK_IntegralCast:
    case clang::CK_IntegralToBoolean:
    case clang::CK_IntegralToFloating:
    case clang::CK_FloatingCast:
    case clang::CK_FloatingToBoolean:
    case clang::CK_FloatingToIntegral: {
        const ir::Type type = type_of(expr);
        std::optional<ir::Expr> folded = is_foreign_arithmetic(operand->getType()) ? try_constant(expr) : std::nullopt;
        return folded ? std::move(*folded) : ir::convert(lower(operand), type, at(expr));
    }
    case clang::CK_LValueToRValueBitCast: {
        const ir::Type type = type_of(expr);
        ir::Expr value = lower(operand);
        if (!type.is_numeric() || !value.type.is_numeric() || type.scalar == ir::Scalar::Bool ||
            value.type.scalar == ir::Scalar::Bool) {
            context_.refuse(expr.getExprLoc(),
                            "bit casts work on float, int and uint scalars and vectors; cast each field");
        }
        return value.type == type ? value : ir::operation(ir::Op::BitCast, type, ir::list(std::move(value)), at(expr));
    }
    default:
        type_of(expr);
        context_.refuse(expr.getExprLoc(),
                        "this cast reinterprets memory, which shaders cannot do; use asfloat, asint or asuint");
    }
}

ir::Expr Body::narrowed(const clang::Expr* expr) {
    const auto* conversion = llvm::dyn_cast<clang::CastExpr>(expr->IgnoreParens());
    if (conversion != nullptr && conversion->getCastKind() == clang::CK_ArrayToPointerDecay) {
        return lower(conversion->getSubExpr());
    }
    return lower(expr);
}

ir::Expr Body::subscript(const clang::Expr* base, const clang::Expr* index, const clang::Expr& whole) {
    // An index of type size_t is fine if it is a constant or was widened from 32 bits.
    std::optional<std::int64_t> known;
    if (is_foreign_arithmetic(index->getType())) {
        if (const std::optional<llvm::APSInt> value = index->getIntegerConstantExpr(context_.ast())) {
            known = value->tryExtValue().value_or(-1);
        }
        while (!known && is_foreign_arithmetic(index->getType()) && llvm::isa<clang::CastExpr>(index->IgnoreParens()) &&
               context_.ast().getTypeSize(index->getType()) > 32) {
            index = llvm::cast<clang::CastExpr>(index->IgnoreParens())->getSubExpr();
        }
    }
    std::vector<ir::Expr> parts =
        known ? ir::list(narrowed(base), ir::constant(ir::int_type, static_cast<double>(*known)))
              : operands({base, index}, Order::LeftToRight, whole);
    if (parts[1].type.scalar != ir::Scalar::Uint) {
        parts[1] = ir::convert(std::move(parts[1]), ir::int_type);
    }
    if (!known && ir::any_expr(parts[1], [](const ir::Expr& each) { return each.kind != ir::ExprKind::Constant; })) {
        if (const std::optional<llvm::APSInt> value = index->getIntegerConstantExpr(context_.ast())) {
            parts[1] = ir::constant(parts[1].type, static_cast<double>(value->getExtValue()));
        }
    }
    const std::uint32_t count = module_.part_count(parts[0].type);
    if (parts[1].kind == ir::ExprKind::Constant && count > 0 && parts[1].index >= count && names_anything(*index)) {
        // A condition may guard it, as in `N < 2 ? a[N] : 0`. If none does, verify says so.
        parts[1] = keep("index", std::move(parts[1]));
    } else if (parts[1].kind == ir::ExprKind::Constant && count > 0 && parts[1].index >= count) {
        context_.refuse(index->getExprLoc(),
                        fmt::format("index {} is out of bounds; use 0 to {}",
                                    ir::to_number(parts[1].type.scalar, parts[1].index), count - 1));
    }
    return ir::element(module_, std::move(parts[0]), std::move(parts[1]), at(*index));
}

} // namespace vfxgen::frontend
