#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// DXC makes invalid code of `matrices[i][0].x += 1`. This computes the value first, so that no `+=` is printed.
void split_matrix_updates(ir::Module& module);

} // namespace vfxgen::hlsl
