// Tells halves from floats. In the language they are one C++ type, so only the name that was written says which.
#pragma once

#include <clang/AST/Type.h>

namespace vfxgen::frontend {

/// Whether the type is written as a half or a vector of them, or as an array, buffer or reference of those.
bool is_half(clang::QualType type);

/// Whether it is Metal's `half`, which is a type of its own, or a vector or swizzle of that.
bool is_metal_half(clang::QualType type);

} // namespace vfxgen::frontend
