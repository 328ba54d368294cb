#include "vfxgen/frontend/frontend.hpp"

#include "vfxgen/frontend/clang_session.hpp"
#include "vfxgen/frontend/functions.hpp"
#include "vfxgen/frontend/metal_rules.hpp"
#include "vfxgen/frontend/origin.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/validate.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/DeclTemplate.h>
#include <clang/AST/QualTypeNames.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/FrontendAction.h>

#include <set>

namespace vfxgen::frontend {
namespace {

bool is_root(const clang::Decl& declaration) {
    return find_marker(declaration, "export") || find_marker(declaration, "stage");
}

/// The cast picks the function from among its overloads.
std::string address_of(const clang::FunctionDecl& function) {
    const clang::ASTContext& ast = function.getASTContext();
    clang::PrintingPolicy policy = ast.getPrintingPolicy();
    policy.SuppressUnwrittenScope = 1;
    const auto spell = [&](clang::QualType type) {
        return "__typeof__(" +
               clang::TypeName::getFullyQualifiedName(type.getNonReferenceType().getCanonicalType(), ast, policy,
                                                      true) +
               ")" +
               (type->isLValueReferenceType()   ? "&"
                : type->isRValueReferenceType() ? "&&"
                                                : "");
    };
    std::vector<std::string> parameters;
    for (const clang::ParmVarDecl* parameter : function.parameters()) {
        parameters.push_back(spell(parameter->getType()));
    }
    std::string name;
    llvm::raw_string_ostream stream(name);
    function.printQualifiedName(stream, policy);
    return fmt::format("static_cast<{} (*)({})>(&::{})", spell(function.getReturnType()),
                       vfxgen::join(parameters, ", "), name);
}

/// Finds the functions that the user asked for, and lowers them.
class Roots {
public:
    Roots(Context& context, const std::vector<std::string>& also)
        : context_(context), functions_(context), also_(also.begin(), also.end()) {}

    void scan(const clang::DeclContext& scope) {
        // The precompiled headers hold no roots, and loading their declarations would cost more than the rest.
        for (const clang::Decl* declaration : scope.noload_decls()) {
            try {
                if (!declaration->isFromASTFile()) {
                    visit(*declaration);
                }
            } catch (const Refused&) {
                continue;
            }
        }
    }

private:
    void visit(const clang::Decl& declaration) {
        const auto* generic = llvm::dyn_cast<clang::TemplateDecl>(&declaration);
        const auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration);
        const auto* brought_in = llvm::dyn_cast<clang::UsingDecl>(&declaration);
        if (const auto* record = llvm::dyn_cast_or_null<clang::CXXRecordDecl>(
                generic != nullptr ? generic->getTemplatedDecl() : &declaration)) {
            if (is_root(*record) && !record->isImplicit()) {
                context_.refuse(declaration.getLocation(), "only functions can be exported; remove the marker");
            }
            scan(*record);
        } else if (llvm::isa<clang::NamespaceDecl, clang::LinkageSpecDecl>(declaration)) {
            scan(*llvm::cast<clang::DeclContext>(&declaration));
        } else if (generic != nullptr && generic->getTemplatedDecl() != nullptr &&
                   is_root(*generic->getTemplatedDecl())) {
            refuse_template(declaration);
        } else if (function != nullptr && (is_root(*function) || also_.contains(function->getNameAsString()))) {
            add(*function, declaration);
        } else if (brought_in != nullptr && is_root(declaration)) {
            for (const clang::UsingShadowDecl* shadow : brought_in->shadows()) {
                const auto* target = llvm::dyn_cast<clang::FunctionDecl>(shadow->getTargetDecl());
                if (target == nullptr) {
                    refuse_template(declaration);
                }
                add(*target, declaration);
            }
        } else if (is_root(declaration) && !llvm::isa<clang::UsingShadowDecl>(declaration)) {
            context_.refuse(declaration.getLocation(), "only functions can be exported; remove the marker");
        }
    }

    [[noreturn]] void refuse_template(const clang::Decl& marked) {
        context_.refuse(marked.getLocation(), "a template cannot be exported; export a plain function that calls it");
    }

    void check_signature(const clang::FunctionDecl& function, const clang::Decl& marked) {
        if (function.isTemplated()) {
            refuse_template(marked);
        }
        const auto* method = llvm::dyn_cast<clang::CXXMethodDecl>(&function);
        if ((method != nullptr && method->isInstance()) || function.getIdentifier() == nullptr ||
            function.isConsteval()) {
            context_.refuse(marked.getLocation(), "a member function, operator or consteval function cannot be "
                                                  "exported; export a plain function that calls it");
        }
        if (function.getReturnType()->isReferenceType()) {
            context_.refuse(marked.getLocation(), "an exported function cannot return a reference; return a value");
        }
        for (const clang::ParmVarDecl* parameter : function.parameters()) {
            if (closure_of(parameter->getType()) != nullptr) {
                refuse_lambda(context_.locate(parameter->getLocation()));
            }
        }
    }

    /// A lambda's type has no name that a caller could write.
    [[noreturn]] void refuse_lambda(ir::Location at) {
        context_.refuse(at, "an exported function cannot take or return a lambda; export a function that uses one");
    }

    void check_holds_no_lambda(ir::Type type, ir::Location at) {
        ir::walk_type(context_.module(), type, [&](ir::Type each) {
            if (each.is_struct() && context_.module().struct_of(each).has(ir::Mark::Closure)) {
                refuse_lambda(at);
            }
        });
    }

    void add(const clang::FunctionDecl& function, const clang::Decl& marked) {
        check_signature(function, marked);
        const ir::Location at = context_.locate(marked.getLocation());
        const auto [earlier, is_new] =
            names_.emplace(function.getName().str(), std::pair(function.getCanonicalDecl(), at));
        if (!is_new && earlier->second.first != function.getCanonicalDecl()) {
            context_.report(
                at,
                fmt::format("another exported function is named '{}', and shaders share one namespace; rename one",
                            earlier->first),
                {{earlier->second.second, "the other one is here"}});
        }
        const std::uint32_t index = functions_.lower(function, {}).index;
        ir::Function& lowered = context_.module().functions[index];
        check_holds_no_lambda(lowered.result, at);
        for (const ir::Variable& parameter : lowered.parameters()) {
            check_holds_no_lambda(parameter.type, parameter.at);
        }
        lowered.address = address_of(function);
        if (!lowered.has(ir::Mark::Export) && !lowered.has(ir::Mark::Stage)) {
            lowered.markers.push_back({ir::Mark::Export});
        }
    }

    Context& context_;
    Functions functions_;
    std::set<std::string> also_;
    std::map<std::string, std::pair<const clang::FunctionDecl*, ir::Location>> names_;
};

class Consumer : public clang::ASTConsumer {
public:
    explicit Consumer(std::function<void(clang::ASTContext&)> handle) : handle_(std::move(handle)) {}
    void HandleTranslationUnit(clang::ASTContext& ast) override { handle_(ast); }

private:
    std::function<void(clang::ASTContext&)> handle_;
};

class LoweringAction : public clang::ASTFrontendAction {
public:
    /// Without `also`, it only checks the source.
    LoweringAction(Dialect dialect, const std::vector<std::string>* also) : dialect_(dialect), also_(also) {}

    ir::Module take_module() {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        return std::move(module_);
    }

protected:
    std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& /*compiler*/,
                                                          llvm::StringRef /*file*/) override {
        return std::make_unique<Consumer>([this](clang::ASTContext& ast) {
            if (ast.getDiagnostics().hasErrorOccurred()) {
                return;
            }
            // Exceptions cannot pass through Clang.
            try {
                Context context(ast, dialect_);
                if (dialect_ == Dialect::Metal) {
                    check_metal_rules(context);
                }
                if (also_ != nullptr) {
                    Roots(context, *also_).scan(*ast.getTranslationUnitDecl());
                }
                context.diagnostics().throw_if_errors();
                module_ = std::move(context.module());
                // A function may have been lowered only to learn which variant a call needs.
                ir::drop_uncalled(module_);
            } catch (...) {
                failure_ = std::current_exception();
            }
        });
    }

private:
    Dialect dialect_;
    const std::vector<std::string>* also_;
    ir::Module module_;
    std::exception_ptr failure_;
};

} // namespace

void check(const Source& source) {
    LoweringAction action(source.dialect, nullptr);
    run_clang(source, action);
    action.take_module();
}

Lowered lower(const Source& source, const std::vector<std::string>& also) {
    LoweringAction action(source.dialect, &also);
    std::vector<std::string> included_files = run_clang(source, action);
    Lowered lowered{action.take_module(), std::move(included_files)};
    ir::validate_if_asked(lowered.module);
    return lowered;
}

} // namespace vfxgen::frontend
