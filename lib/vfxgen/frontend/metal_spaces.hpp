// Metal's address spaces, and the way to find which one an expression is in.
//
// Our <metal_stdlib> makes each an `annotate` attribute of the declaration. Clang's `address_space` would make it part
// of the type, but then C++ could not copy a struct out of a buffer, nor qualify a member function, and Metal does
// both.
#pragma once

#include <clang/AST/DeclCXX.h>
#include <clang/AST/Expr.h>

#include <optional>
#include <string_view>

namespace vfxgen::frontend {

enum class AddressSpace { Thread, Device, Constant, Threadgroup };

std::string_view keyword_of(AddressSpace space);

/// What is written on a variable, a field or a function's result. Of a reference or a pointer, where it leads.
std::optional<AddressSpace> declared_space(const clang::Decl& declaration);

/// Where the object of a member function must be: what follows its parameters, or else `thread`.
AddressSpace object_space(const clang::CXXMethodDecl& method);

/// Clang picks among overloads that differ in `object_space` without regard to it. These are those that Metal could
/// pick.
std::vector<const clang::CXXMethodDecl*> overloads_for(const clang::CXXMethodDecl& picked, AddressSpace object);

/// Where the value lives, or where the pointer points, if that can be told. `inside` is the enclosing function, or
/// null.
std::optional<AddressSpace> space_of(const clang::Expr& expr, const clang::FunctionDecl* inside);

} // namespace vfxgen::frontend
