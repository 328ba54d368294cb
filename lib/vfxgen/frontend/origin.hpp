// Shaders have no references to keep, so the lowering must know, while it compiles, what each one refers to.
#pragma once

#include <clang/AST/ExprCXX.h>

#include <optional>

namespace vfxgen::frontend {

enum class Origin {
    Variable,  ///< A known variable, or a part of one.
    Temporary, ///< An object that nothing else can reach.
    Unknown    ///< One of several variables, chosen at run time.
};

Origin origin_of(const clang::Expr& expr);

bool is_move_or_forward(const clang::FunctionDecl& function);

/// The arguments of a call. The object of a member function comes first.
llvm::SmallVector<const clang::Expr*, 4> arguments_of(const clang::CallExpr& call);

/// For a function that is nothing but `return` of a reference to a part of a parameter, that expression.
const clang::Expr* accessor_result(const clang::FunctionDecl& function);

/// For a function whose every `return` yields one reference parameter, or `*this`: its position in `arguments_of`.
std::optional<unsigned> returned_argument(const clang::FunctionDecl& function);

} // namespace vfxgen::frontend
