// What all parts of the lowering share: the AST, the module being built, and the way to refuse.
#pragma once

#include "vfxgen/frontend/source.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/module.hpp"

#include <clang/AST/ASTContext.h>
#include <clang/AST/DeclCXX.h>

#include <exception>
#include <map>

namespace vfxgen::frontend {

/// Unwinds to the enclosing statement. The error has been recorded.
struct Refused : std::exception {};

class Context {
public:
    Context(clang::ASTContext& ast, Dialect dialect);
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;

    clang::ASTContext& ast() const { return ast_; }
    Dialect dialect() const { return dialect_; }
    ir::Module& module() { return module_; }
    const ir::Diagnostics& diagnostics() const { return diagnostics_; }

    ir::Location locate(clang::SourceLocation location);

    /// Records an error with the current call chain as notes.
    void report(ir::Location at, const std::string& message, std::vector<ir::Note> notes = {});
    [[noreturn]] void refuse(ir::Location at, const std::string& message);
    [[noreturn]] void refuse(clang::SourceLocation at, const std::string& message) { refuse(locate(at), message); }

    /// The name, doc comment, markers and place of a declaration.
    ir::Entity entity_of(const clang::NamedDecl& declaration);

    /// The calls that led to the function being lowered, outermost first.
    std::vector<ir::Note>& call_chain() { return call_chain_; }

private:
    std::optional<ir::Marker> read_marker(const std::vector<std::string>& words, const clang::AnnotateAttr& attribute,
                                          ir::Location at);

    clang::ASTContext& ast_;
    Dialect dialect_;
    ir::Module module_;
    ir::Diagnostics diagnostics_{module_};
    std::map<clang::FileID, std::uint32_t> files_;
    std::vector<ir::Note> call_chain_;
};

/// The words after `name` if the declaration carries that marker.
std::optional<llvm::StringRef> find_marker(const clang::Decl& declaration, llvm::StringRef name);

} // namespace vfxgen::frontend
