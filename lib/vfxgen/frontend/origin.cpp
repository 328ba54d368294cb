#include "vfxgen/frontend/origin.hpp"

#include "vfxgen/frontend/context.hpp"

#include <clang/Basic/Builtins.h>

namespace vfxgen::frontend {
namespace {

// Bounds the look into callees, which may be recursive.
constexpr int max_depth = 8;

bool has_object(const clang::FunctionDecl& function) {
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&function);
    return method != nullptr && method->isInstance();
}

bool is_buffer(clang::QualType type) {
    const clang::CXXRecordDecl* record = type->getAsCXXRecordDecl();
    return record != nullptr && find_marker(*record, "type").value_or("").ends_with("buffer");
}

bool is_plain_assignment(const clang::FunctionDecl& function) {
    return function.getOverloadedOperator() == clang::OO_Equal && function.isDefaulted();
}

std::optional<unsigned> returned_argument(const clang::FunctionDecl& function, int depth);
const clang::Expr* accessor_result(const clang::FunctionDecl& function, int depth);

/// The operand that an assignment, or a call like one, yields.
const clang::Expr* forwarded_operand(const clang::Expr& expr, int depth) {
    if (const auto* binary = llvm::dyn_cast<clang::BinaryOperator>(&expr)) {
        return binary->isAssignmentOp() ? binary->getLHS() : binary->isCommaOp() ? binary->getRHS() : nullptr;
    }
    if (const auto* unary = llvm::dyn_cast<clang::UnaryOperator>(&expr)) {
        return unary->isPrefix() && unary->isIncrementDecrementOp() ? unary->getSubExpr() : nullptr;
    }
    const auto* call = llvm::dyn_cast<clang::CallExpr>(&expr);
    const clang::FunctionDecl* callee = call != nullptr ? call->getDirectCallee() : nullptr;
    if (callee == nullptr) {
        return nullptr;
    }
    const std::optional<llvm::StringRef> op = find_marker(*callee, "op");
    if (op ? op->ends_with("=") || op == "assign" : is_plain_assignment(*callee) || is_move_or_forward(*callee)) {
        return arguments_of(*call)[0];
    }
    const std::optional<unsigned> position = op ? std::nullopt : returned_argument(*callee, depth + 1);
    return position ? arguments_of(*call)[*position] : nullptr;
}

std::optional<unsigned> argument_behind(const clang::Expr& returned, const clang::FunctionDecl& function, int depth) {
    const clang::Expr* expr = returned.IgnoreParenNoopCasts(function.getASTContext());
    if (const auto* full = llvm::dyn_cast<clang::FullExpr>(expr)) {
        return argument_behind(*full->getSubExpr(), function, depth);
    }
    if (const auto* unary = llvm::dyn_cast<clang::UnaryOperator>(expr);
        unary != nullptr && unary->getOpcode() == clang::UO_Deref) {
        expr = unary->getSubExpr()->IgnoreParens();
    }
    if (llvm::isa<clang::CXXThisExpr>(expr)) {
        return llvm::cast<clang::CXXMethodDecl>(function).getParent()->isLambda() ? std::nullopt : std::optional(0U);
    }
    if (const auto* name = llvm::dyn_cast<clang::DeclRefExpr>(expr)) {
        const auto* parameter = llvm::dyn_cast<clang::ParmVarDecl>(name->getDecl());
        if (parameter == nullptr || parameter->getDeclContext() != &function ||
            !parameter->getType()->isReferenceType()) {
            return std::nullopt;
        }
        return parameter->getFunctionScopeIndex() + (has_object(function) ? 1 : 0);
    }
    const clang::Expr* operand = forwarded_operand(*expr, depth);
    return operand != nullptr ? argument_behind(*operand, function, depth) : std::nullopt;
}

void collect_returns(const clang::Stmt& stmt, std::vector<const clang::Expr*>& values) {
    if (const auto* leave = llvm::dyn_cast<clang::ReturnStmt>(&stmt);
        leave != nullptr && leave->getRetValue() != nullptr) {
        values.push_back(leave->getRetValue());
    }
    for (const clang::Stmt* child : stmt.children()) {
        if (child != nullptr && !llvm::isa<clang::Expr>(child)) {
            collect_returns(*child, values);
        }
    }
}

std::optional<unsigned> returned_argument(const clang::FunctionDecl& function, int depth) {
    const clang::FunctionDecl* definition = function.getDefinition();
    if (depth > max_depth || definition == nullptr || !definition->hasBody() ||
        !function.getReturnType()->isReferenceType()) {
        return std::nullopt;
    }
    std::vector<const clang::Expr*> values;
    collect_returns(*definition->getBody(), values);
    std::optional<unsigned> position;
    for (const clang::Expr* value : values) {
        const std::optional<unsigned> each = argument_behind(*value, *definition, depth);
        if (!each || (position && position != each)) {
            return std::nullopt;
        }
        position = each;
    }
    return position;
}

Origin origin_of(const clang::Expr& outer, int depth) {
    const clang::Expr& expr = *outer.IgnoreParens();
    if (llvm::isa<clang::CXXThisExpr, clang::DeclRefExpr, clang::OpaqueValueExpr>(expr)) {
        return Origin::Variable;
    }
    if (const auto* cast = llvm::dyn_cast<clang::CastExpr>(&expr);
        cast != nullptr && (expr.isGLValue() || expr.getType()->isPointerType())) {
        return origin_of(*cast->getSubExpr(), depth);
    }
    if (expr.isPRValue() || llvm::isa<clang::MaterializeTemporaryExpr>(expr)) {
        return Origin::Temporary;
    }
    if (const auto* full = llvm::dyn_cast<clang::FullExpr>(&expr)) {
        return origin_of(*full->getSubExpr(), depth);
    }
    if (const auto* fallback = llvm::dyn_cast<clang::CXXDefaultArgExpr>(&expr)) {
        return origin_of(*fallback->getExpr(), depth);
    }
    if (const auto* member = llvm::dyn_cast<clang::MemberExpr>(&expr)) {
        return origin_of(*member->getBase(), depth);
    }
    if (const auto* subscript = llvm::dyn_cast<clang::ArraySubscriptExpr>(&expr)) {
        return origin_of(*subscript->getBase(), depth);
    }
    if (const auto* braces = llvm::dyn_cast<clang::InitListExpr>(&expr); braces != nullptr && braces->isTransparent()) {
        return origin_of(*braces->getInit(0), depth);
    }
    if (const auto* unary = llvm::dyn_cast<clang::UnaryOperator>(&expr);
        unary != nullptr && unary->getOpcode() == clang::UO_Deref) {
        return Origin::Variable;
    }
    if (const clang::Expr* operand = forwarded_operand(expr, depth)) {
        return origin_of(*operand, depth);
    }
    const auto* call = llvm::dyn_cast<clang::CallExpr>(&expr);
    const clang::FunctionDecl* callee = call != nullptr ? call->getDirectCallee() : nullptr;
    if (const std::optional<llvm::StringRef> op = callee != nullptr ? find_marker(*callee, "op") : std::nullopt) {
        if (op == "index" && is_buffer(arguments_of(*call)[0]->getType())) {
            return Origin::Variable; // A copy of a buffer has the same elements.
        }
        // std::min and its kin choose among their arguments.
        return op == "index" ? origin_of(*arguments_of(*call)[0], depth) : Origin::Unknown;
    }
    return callee != nullptr && accessor_result(*callee, depth + 1) != nullptr ? Origin::Variable : Origin::Unknown;
}

const clang::Expr* accessor_result(const clang::FunctionDecl& function, int depth) {
    const auto* body = llvm::dyn_cast_or_null<clang::CompoundStmt>(function.getBody());
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&function);
    if (depth > max_depth || !function.getReturnType()->isReferenceType() || body == nullptr || body->size() != 1 ||
        (method != nullptr && method->getParent()->isLambda())) {
        return nullptr;
    }
    const auto* leave = llvm::dyn_cast<clang::ReturnStmt>(body->body_front());
    const clang::Expr* value = leave != nullptr ? leave->getRetValue() : nullptr;
    return value != nullptr && !returned_argument(function, depth) && origin_of(*value, depth) == Origin::Variable
               ? value
               : nullptr;
}

} // namespace

bool is_move_or_forward(const clang::FunctionDecl& function) {
    return function.getBuiltinID() == clang::Builtin::BImove || function.getBuiltinID() == clang::Builtin::BIforward;
}

Origin origin_of(const clang::Expr& expr) { return origin_of(expr, 0); }

const clang::Expr* accessor_result(const clang::FunctionDecl& function) { return accessor_result(function, 0); }

std::optional<unsigned> returned_argument(const clang::FunctionDecl& function) {
    return returned_argument(function, 0);
}

llvm::SmallVector<const clang::Expr*, 4> arguments_of(const clang::CallExpr& call) {
    llvm::SmallVector<const clang::Expr*, 4> arguments;
    if (const auto* member = llvm::dyn_cast<clang::CXXMemberCallExpr>(&call)) {
        arguments.push_back(member->getImplicitObjectArgument());
    }
    arguments.append(call.arg_begin(), call.arg_end());
    return arguments;
}

} // namespace vfxgen::frontend
