#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::glsl {

/// OpenGL 3.3 and ES 3.0 cannot count or reverse bits. This calls functions that do, and adds them.
void supply_bit_functions(ir::Module& module);

} // namespace vfxgen::glsl
