#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::msl {

/// Metal takes the layer of an array as an unsigned index, where other APIs round and clamp a float.
void clamp_layers(ir::Module& module);

} // namespace vfxgen::msl
