#include "vfxgen/frontend/halves.hpp"

#include "vfxgen/frontend/context.hpp"

#include <clang/AST/DeclTemplate.h>

namespace vfxgen::frontend {
namespace {

/// The type that `type` stands for, refers to or holds, as that was written. Null if there is none.
clang::QualType written_inside(const clang::Type& type) {
    if (const auto* reference = llvm::dyn_cast<clang::ReferenceType>(&type)) {
        return reference->getPointeeTypeAsWritten();
    }
    if (const auto* array = llvm::dyn_cast<clang::ArrayType>(&type)) {
        return array->getElementType();
    }
    if (const auto* instance = llvm::dyn_cast<clang::TemplateSpecializationType>(&type)) {
        const clang::CXXRecordDecl* record = type.getAsCXXRecordDecl();
        const auto* special = llvm::dyn_cast_or_null<clang::ClassTemplateSpecializationDecl>(record);
        const bool is_ours = special != nullptr && !instance->isTypeAlias() &&
                             (find_marker(*special, "type") ||
                              find_marker(*special->getSpecializedTemplate()->getTemplatedDecl(), "type"));
        const auto arguments = instance->template_arguments();
        if (is_ours && !arguments.empty() && arguments[0].getKind() == clang::TemplateArgument::Type) {
            return arguments[0].getAsType();
        }
    }
    const clang::QualType plainer = type.getLocallyUnqualifiedSingleStepDesugaredType();
    return plainer.getTypePtr() == &type ? clang::QualType() : plainer;
}

} // namespace

bool is_half(clang::QualType type) {
    for (; !type.isNull(); type = written_inside(*type)) {
        const auto* alias = llvm::dyn_cast<clang::TypedefType>(type.getTypePtr());
        if (alias != nullptr && find_marker(*alias->getDecl(), "half")) {
            return true;
        }
    }
    return false;
}

bool is_metal_half(clang::QualType type) {
    const auto* vector = llvm::dyn_cast_or_null<clang::ClassTemplateSpecializationDecl>(type->getAsCXXRecordDecl());
    const std::optional<llvm::StringRef> kind = vector != nullptr ? find_marker(*vector, "type") : std::nullopt;
    return (kind == "vector" || kind == "swizzle" ? vector->getTemplateArgs()[0].getAsType() : type)->isFloat16Type();
}

} // namespace vfxgen::frontend
