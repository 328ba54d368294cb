#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::passes {

/// Gives what is declared or computed in half a type of its own, and converts wherever that meets a float. Arrays and
/// GPU memory keep 32 bits, so their halves are converted as they are read and written. Other passes do not know these
/// types, so this one comes last.
void give_half_types(ir::Module& module);

} // namespace vfxgen::passes
