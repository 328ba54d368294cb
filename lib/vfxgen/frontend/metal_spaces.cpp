#include "vfxgen/frontend/metal_spaces.hpp"

#include "vfxgen/frontend/origin.hpp"

#include <clang/AST/Attr.h>
#include <clang/AST/ExprCXX.h>

#include <array>

namespace vfxgen::frontend {
namespace {

constexpr std::array address_spaces{AddressSpace::Thread, AddressSpace::Device, AddressSpace::Constant,
                                    AddressSpace::Threadgroup};

std::optional<AddressSpace> annotated_space(const clang::Decl& declaration, llvm::StringRef prefix) {
    for (const auto* attribute : declaration.specific_attrs<clang::AnnotateAttr>()) {
        llvm::StringRef text = attribute->getAnnotation();
        if (!text.consume_front(prefix)) {
            continue;
        }
        for (const AddressSpace space : address_spaces) {
            if (std::string_view(text) == keyword_of(space)) {
                return space;
            }
        }
    }
    return std::nullopt;
}

bool leads_elsewhere(clang::QualType type) { return type->isReferenceType() || type->isPointerType(); }

std::optional<AddressSpace> space_of_variable(const clang::ValueDecl& variable) {
    if (const std::optional<AddressSpace> space = declared_space(variable)) {
        return space;
    }
    const auto* plain = llvm::dyn_cast<clang::VarDecl>(&variable);
    const bool is_local = plain != nullptr && plain->hasLocalStorage() && !leads_elsewhere(plain->getType());
    return is_local ? std::optional(AddressSpace::Thread) : std::nullopt;
}

std::optional<AddressSpace> space_of_result(const clang::CallExpr& call, const clang::FunctionDecl* inside) {
    const clang::FunctionDecl* callee = call.getDirectCallee();
    if (callee == nullptr) {
        return std::nullopt;
    }
    if (!leads_elsewhere(callee->getReturnType())) {
        return AddressSpace::Thread;
    }
    if (!declared_space(*callee)) {
        // The library's subscripts and assignments yield their first operand, or a part of it.
        return callee->isOverloadedOperator() ? space_of(*arguments_of(call)[0], inside) : std::nullopt;
    }
    const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(callee);
    if (method == nullptr || !method->isInstance()) {
        return declared_space(*callee);
    }
    const std::optional<AddressSpace> object = space_of(*arguments_of(call)[0], inside);
    if (!object) {
        return std::nullopt;
    }
    const std::vector<const clang::CXXMethodDecl*> overloads = overloads_for(*method, *object);
    return overloads.empty() ? std::nullopt : declared_space(*overloads.front());
}

} // namespace

std::string_view keyword_of(AddressSpace space) {
    switch (space) {
    case AddressSpace::Thread: return "thread";
    case AddressSpace::Device: return "device";
    case AddressSpace::Constant: return "constant";
    case AddressSpace::Threadgroup: break;
    }
    return "threadgroup";
}

std::optional<AddressSpace> declared_space(const clang::Decl& declaration) {
    return annotated_space(declaration, "metal:space ");
}

AddressSpace object_space(const clang::CXXMethodDecl& method) {
    return annotated_space(method, "metal:object ").value_or(AddressSpace::Thread);
}

std::vector<const clang::CXXMethodDecl*> overloads_for(const clang::CXXMethodDecl& picked, AddressSpace object) {
    if (object_space(picked) == object) {
        return {&picked};
    }
    std::vector<const clang::CXXMethodDecl*> overloads;
    for (const clang::NamedDecl* each : picked.getParent()->lookup(picked.getDeclName())) {
        const auto* method = llvm::dyn_cast_or_null<clang::CXXMethodDecl>(each->getAsFunction());
        if (method != nullptr && object_space(*method) == object && method->getNumParams() == picked.getNumParams() &&
            (method->isConst() || !picked.isConst())) {
            // One that is as const as the picked one is the better match.
            overloads.insert(method->isConst() == picked.isConst() ? overloads.begin() : overloads.end(), method);
        }
    }
    return overloads;
}

std::optional<AddressSpace> space_of(const clang::Expr& expr, const clang::FunctionDecl* inside) {
    const clang::Expr& bare = *expr.IgnoreParens();
    if (const auto* name = llvm::dyn_cast<clang::DeclRefExpr>(&bare)) {
        return space_of_variable(*name->getDecl());
    }
    if (const auto* member = llvm::dyn_cast<clang::MemberExpr>(&bare)) {
        const clang::ValueDecl& field = *member->getMemberDecl();
        const bool is_within = !llvm::isa<clang::VarDecl>(field) && !leads_elsewhere(field.getType());
        return is_within ? space_of(*member->getBase(), inside) : declared_space(field);
    }
    if (const auto* subscript = llvm::dyn_cast<clang::ArraySubscriptExpr>(&bare)) {
        return space_of(*subscript->getLHS(), inside);
    }
    if (llvm::isa<clang::CXXThisExpr>(bare)) {
        const auto* method = llvm::dyn_cast_or_null<clang::CXXMethodDecl>(inside);
        const bool is_known = method != nullptr && !method->getParent()->isLambda();
        return is_known ? std::optional(object_space(*method)) : std::nullopt;
    }
    if (const auto* call = llvm::dyn_cast<clang::CallExpr>(&bare)) {
        return space_of_result(*call, inside);
    }
    if (bare.isTypeDependent()) {
        return std::nullopt;
    }
    if (llvm::isa<clang::MaterializeTemporaryExpr>(bare) || (bare.isPRValue() && !bare.getType()->isPointerType())) {
        return AddressSpace::Thread;
    }
    if (const auto* full = llvm::dyn_cast<clang::FullExpr>(&bare)) {
        return space_of(*full->getSubExpr(), inside);
    }
    // Clang drops an attribute in a written cast, so only an implicit one tells anything.
    if (const auto* conversion = llvm::dyn_cast<clang::ImplicitCastExpr>(&bare)) {
        return space_of(*conversion->getSubExpr(), inside);
    }
    if (const auto* unary = llvm::dyn_cast<clang::UnaryOperator>(&bare)) {
        return space_of(*unary->getSubExpr(), inside);
    }
    return std::nullopt;
}

} // namespace vfxgen::frontend
