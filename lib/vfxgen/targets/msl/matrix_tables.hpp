// A matrix's constructors are not constexpr in Metal, so an array of matrices at file scope needs a global constructor,
// which Metal lacks. SPIRV-Cross puts every constant array there.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::msl {

/// Makes each table hold a matrix as a struct of vectors, and builds the matrix where it is read.
void store_tables_as_vectors(ir::Module& module);

/// Gives each other constant array of matrices one element from a variable, so that it is built inside its function.
void keep_matrix_arrays_local(ir::Module& module);

} // namespace vfxgen::msl
