#include "vfxgen/frontend/metal_rules.hpp"

#include "vfxgen/frontend/file_system.hpp"
#include "vfxgen/frontend/metal_spaces.hpp"
#include "vfxgen/frontend/origin.hpp"

#include <clang/AST/DeclTemplate.h>
#include <clang/AST/ExprCXX.h>
#include <clang/Basic/SourceManager.h>
#include <fmt/core.h>
#include <llvm/Support/SaveAndRestore.h>

#include <set>

namespace vfxgen::frontend {
namespace {

/// "vector", "matrix" and so on for a type of our <metal_stdlib>, and empty for any other.
llvm::StringRef native_kind(clang::QualType type) {
    const clang::CXXRecordDecl* record = type->getAsCXXRecordDecl();
    return record != nullptr ? find_marker(*record, "type").value_or("") : "";
}

bool holds_matrix(clang::QualType type) {
    const clang::QualType element(type->getBaseElementTypeUnsafe(), 0);
    const clang::CXXRecordDecl* record = element->getAsCXXRecordDecl();
    const llvm::StringRef kind = native_kind(element);
    if (record == nullptr || (!kind.empty() && kind != "array")) {
        return kind == "matrix";
    }
    return llvm::any_of(record->fields(), [](const clang::FieldDecl* field) { return holds_matrix(field->getType()); });
}

/// Whether the declaration itself has the `&` or `*`. An alias, `auto` or a template's argument may bring its own
/// space.
bool spells_indirection(clang::QualType type) {
    if (!llvm::isa<clang::ReferenceType, clang::PointerType>(type.IgnoreParens().getTypePtr())) {
        return false;
    }
    const clang::QualType target = type->getPointeeType();
    return !target->isTemplateTypeParmType() && target->getAs<clang::SubstTemplateTypeParmType>() == nullptr &&
           target->getContainedAutoType() == nullptr;
}

/// Whether the expression is `v.x`, `v.xy` or `v[i]`, none of which has an address in Metal.
bool is_part_of_vector(const clang::Expr& expr) {
    const clang::Expr* bare = expr.IgnoreParenImpCasts();
    const clang::Expr* whole = nullptr;
    if (const auto* subscript = llvm::dyn_cast<clang::CXXOperatorCallExpr>(bare)) {
        whole = subscript->getOperator() == clang::OO_Subscript ? subscript->getArg(0) : nullptr;
    } else if (const auto* member = llvm::dyn_cast<clang::MemberExpr>(bare)) {
        whole = member->getBase();
    }
    if (whole == nullptr) {
        return false;
    }
    // The components are members of unnamed unions.
    const clang::CXXRecordDecl* record = whole->getType()->getAsCXXRecordDecl();
    if (record != nullptr && record->isAnonymousStructOrUnion()) {
        return is_part_of_vector(*whole);
    }
    const llvm::StringRef kind = native_kind(whole->getType());
    return kind == "vector" || kind == "swizzle";
}

/// The first call that Metal would have to run. Its operators on vectors, and as_type, are built in.
const clang::CallExpr* find_running_call(const clang::Stmt& stmt) {
    const auto* call = llvm::dyn_cast<clang::CallExpr>(&stmt);
    if (const clang::FunctionDecl* callee = call != nullptr ? call->getDirectCallee() : nullptr) {
        const bool is_built_in =
            callee->isOverloadedOperator() || callee->getBuiltinID() != 0 || find_marker(*callee, "op") == "bit_cast";
        if (!is_built_in && !callee->isConstexpr()) {
            return call;
        }
    }
    for (const clang::Stmt* child : stmt.children()) {
        if (const clang::CallExpr* found = child != nullptr ? find_running_call(*child) : nullptr) {
            return found;
        }
    }
    return nullptr;
}

/// The body as it is written, but for its spacing.
std::string written_body(const clang::FunctionDecl& function) {
    const clang::FunctionDecl* pattern = function.getTemplateInstantiationPattern();
    const clang::Stmt* body = (pattern != nullptr ? *pattern : function).getBody();
    std::string text;
    llvm::raw_string_ostream stream(text);
    if (body != nullptr) {
        body->printPretty(stream, nullptr, function.getASTContext().getPrintingPolicy());
    }
    return text;
}

class MetalRules {
public:
    explicit MetalRules(Context& context) : context_(context) {}

    void check_scope(const clang::DeclContext& scope) {
        for (const clang::Decl* declaration : scope.noload_decls()) {
            if (!declaration->isFromASTFile() && !declaration->isImplicit() && !is_in_library(*declaration)) {
                check_declaration(*declaration);
            }
        }
    }

private:
    bool is_in_library(const clang::Decl& declaration) const {
        const clang::SourceManager& sources = context_.ast().getSourceManager();
        return sources.getFilename(sources.getFileLoc(declaration.getLocation())).starts_with(library_root);
    }

    /// A template and each of its instances may break the same rule at the same place.
    void report(clang::SourceLocation at, const std::string& message) {
        if (reported_.emplace(at, message).second) {
            context_.report(context_.locate(at), message);
        }
    }

    void check_declaration(const clang::Decl& declaration) {
        if (const auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration)) {
            check_function(*function);
        } else if (const auto* variable = llvm::dyn_cast<clang::VarDecl>(&declaration)) {
            check_variable(*variable);
        } else if (const auto* field = llvm::dyn_cast<clang::FieldDecl>(&declaration)) {
            check_type(*field, field->getType());
        } else if (const auto* functions = llvm::dyn_cast<clang::FunctionTemplateDecl>(&declaration)) {
            check_template(*functions);
        } else if (const auto* classes = llvm::dyn_cast<clang::ClassTemplateDecl>(&declaration)) {
            check_template(*classes);
        } else if (const auto* scope = llvm::dyn_cast<clang::DeclContext>(&declaration)) {
            check_scope(*scope);
        }
    }

    template <class Template> void check_template(const Template& generic) {
        check_declaration(*generic.getTemplatedDecl());
        if (generic.isThisDeclarationADefinition()) {
            for (const clang::Decl* instance : generic.specializations()) {
                check_declaration(*instance);
            }
        }
    }

    void check_type(const clang::NamedDecl& declaration, clang::QualType type) {
        if (spells_indirection(type) && !declared_space(declaration)) {
            report(declaration.getLocation(), "a reference or pointer needs an address space in Metal; write thread, "
                                              "device or constant before its type");
        }
        const clang::Type& scalar = *type.getNonReferenceType()->getBaseElementTypeUnsafe();
        if (scalar.isSpecificBuiltinType(clang::BuiltinType::Double) ||
            scalar.isSpecificBuiltinType(clang::BuiltinType::LongDouble)) {
            report(declaration.getLocation(), "Metal has no double; use float");
        }
    }

    void check_function(const clang::FunctionDecl& function) {
        const llvm::SaveAndRestore inside(inside_, &function);
        check_type(function, function.getReturnType());
        if (function.getNameAsString() == "main") {
            report(function.getLocation(), "a function cannot be called 'main' in Metal; rename it");
        }
        if (find_marker(function, "stage") == "compute" && !function.getReturnType()->isVoidType()) {
            report(function.getLocation(), "a kernel returns nothing in Metal; write its results to a buffer");
        }
        for (const clang::ParmVarDecl* parameter : function.parameters()) {
            check_variable(*parameter);
            if (find_marker(function, "stage")) {
                check_stage_parameter(*parameter);
            }
        }
        if (function.doesThisDeclarationHaveABody()) {
            check_statement(function.getBody());
        }
    }

    void check_stage_parameter(const clang::ParmVarDecl& parameter) {
        const bool is_indirect = parameter.getType()->isReferenceType() || parameter.getType()->isPointerType();
        const bool is_buffer = find_marker(parameter, "attribute buffer").has_value();
        if (is_indirect ? declared_space(parameter) == AddressSpace::Thread : is_buffer) {
            report(parameter.getLocation(), "a stage takes a buffer by reference, in device or constant memory");
        }
    }

    void check_variable(const clang::VarDecl& variable) {
        const clang::QualType type = variable.getType();
        check_type(variable, type);
        const std::optional<AddressSpace> space = declared_space(variable);
        const bool is_indirect = type->isReferenceType() || type->getBaseElementTypeUnsafe()->isPointerType();
        if (variable.isFileVarDecl()) {
            check_file_variable(variable);
        } else if (variable.hasLocalStorage() && !is_indirect &&
                   (space == AddressSpace::Device || space == AddressSpace::Constant)) {
            report(variable.getLocation(),
                   fmt::format("a local variable or a value parameter cannot be in {} memory; remove that word",
                               keyword_of(*space)));
        }
        if (!llvm::isa<clang::ParmVarDecl>(variable) && variable.getInit() != nullptr) {
            check_binding(variable, type, *variable.getInit());
            check_statement(variable.getInit());
        }
    }

    void check_file_variable(const clang::VarDecl& variable) {
        const clang::QualType type = variable.getType();
        if (declared_space(variable) != AddressSpace::Constant && native_kind(type) != "texture") {
            report(variable.getLocation(), "a variable at file scope must be in constant memory in Metal; write "
                                           "'constant' before its type");
        }
        // The constructors of a matrix are not constexpr. Metal's optimiser removes a single one, as a rule.
        if (holds_matrix(type) && native_kind(type) != "matrix") {
            report(variable.getLocation(), "a table of matrices at file scope needs a global constructor, which Metal "
                                           "lacks; store their columns as vectors");
        }
        if (const clang::CallExpr* call = variable.hasInit() ? find_running_call(*variable.getInit()) : nullptr) {
            report(call->getExprLoc(),
                   "a call at file scope needs a global constructor, which Metal lacks; write the value as a number");
        }
    }

    void check_statement(const clang::Stmt* stmt) {
        if (stmt == nullptr) {
            return;
        }
        if (const auto* declarations = llvm::dyn_cast<clang::DeclStmt>(stmt)) {
            for (const clang::Decl* declaration : declarations->decls()) {
                check_declaration(*declaration);
            }
            return;
        }
        if (const auto* lambda = llvm::dyn_cast<clang::LambdaExpr>(stmt)) {
            return check_function(*lambda->getCallOperator());
        }
        if (const auto* call = llvm::dyn_cast<clang::CallExpr>(stmt); call != nullptr && call->getDirectCallee()) {
            check_call(*call, *call->getDirectCallee());
        } else if (const auto* made = llvm::dyn_cast<clang::CXXConstructExpr>(stmt)) {
            check_arguments(*made->getConstructor(), {made->getArgs(), made->getNumArgs()});
        } else if (const auto* leave = llvm::dyn_cast<clang::ReturnStmt>(stmt);
                   leave != nullptr && leave->getRetValue()) {
            check_binding(*inside_, inside_->getReturnType(), *leave->getRetValue());
        }
        for (const clang::Stmt* child : stmt->children()) {
            check_statement(child);
        }
    }

    void check_call(const clang::CallExpr& call, const clang::FunctionDecl& callee) {
        if (find_marker(callee, "stage")) {
            report(call.getExprLoc(), "a stage cannot be called in Metal; move what both need into a plain function");
        }
        const auto arguments = arguments_of(call);
        const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&callee);
        const bool has_object = method != nullptr && method->isInstance();
        // The library's functions, and the copies that the compiler writes, work in every address space.
        if (is_in_library(callee) || callee.isDefaulted() || (has_object && arguments.empty())) {
            return;
        }
        if (has_object && !method->getParent()->isLambda()) {
            check_object(*method, *arguments[0], call.getExprLoc());
        }
        check_arguments(callee, llvm::ArrayRef(arguments).drop_front(has_object ? 1 : 0));
    }

    void check_object(const clang::CXXMethodDecl& picked, const clang::Expr& object, clang::SourceLocation at) {
        const std::optional<AddressSpace> space = space_of(object, inside_);
        if (!space) {
            return;
        }
        const std::vector<const clang::CXXMethodDecl*> overloads = overloads_for(picked, *space);
        if (overloads.empty()) {
            report(at, fmt::format("'{0}' has no form for an object in {1} memory; add one with '{1}' after its "
                                   "parameters, or call it on a copy",
                                   picked.getNameAsString(), keyword_of(*space)));
        } else if (overloads.front() != &picked && written_body(*overloads.front()) != written_body(picked)) {
            report(at, fmt::format("vfxgen runs the {} form of '{}' in place of the {} form, so both need one body",
                                   keyword_of(object_space(picked)), picked.getNameAsString(), keyword_of(*space)));
        }
    }

    void check_arguments(const clang::FunctionDecl& callee, llvm::ArrayRef<const clang::Expr*> arguments) {
        for (const auto& [parameter, argument] : llvm::zip(callee.parameters(), arguments)) {
            check_binding(*parameter, parameter->getType(), *argument);
        }
    }

    /// `target`, of type `type`, gets `value`. It is a variable, a parameter, or the function that returns the value.
    void check_binding(const clang::NamedDecl& target, clang::QualType type, const clang::Expr& value) {
        if (!type->isReferenceType() && !type->isPointerType()) {
            return;
        }
        const bool is_part = type->isReferenceType() && is_part_of_vector(value);
        if (is_part && !type->getPointeeType().isConstQualified()) {
            return report(value.getExprLoc(), "a reference cannot be to a part of a vector in Metal; copy it to a "
                                              "variable and back");
        }
        const std::optional<AddressSpace> wanted = declared_space(target);
        // A const reference to a part of a vector is to a copy of it.
        const std::optional<AddressSpace> found = is_part ? AddressSpace::Thread : space_of(value, inside_);
        // Of a reference to a pointer, only the space that the pointer leads to is known.
        const bool is_to_pointer = type->getPointeeType()->getBaseElementTypeUnsafe()->isPointerType();
        if (wanted && found && wanted != found && !is_to_pointer) {
            report(value.getExprLoc(), fmt::format("this is in {} memory, and '{}' refers to {} memory; change the "
                                                   "address space, or use a copy",
                                                   keyword_of(*found), target.getNameAsString(), keyword_of(*wanted)));
        }
    }

    Context& context_;
    const clang::FunctionDecl* inside_ = nullptr;
    std::set<std::pair<clang::SourceLocation, std::string>> reported_;
};

} // namespace

void check_metal_rules(Context& context) { MetalRules(context).check_scope(*context.ast().getTranslationUnitDecl()); }

} // namespace vfxgen::frontend
