#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Replaces every matrix by its transpose without changing any result. The IR's rows are then the matrix's columns,
/// which is what `m[i]` means in GLSL and MSL, and `mul(m, v)` comes out as `m * v`.
void to_column_major(ir::Module& module);

} // namespace vfxgen::passes
