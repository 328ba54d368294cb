#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// FXC warns of an uninitialised variable (X4000) when more code follows the branch that returns a value, and a return
/// from within a switch or loop can crash it. This leaves each return as the last thing that its function does: the
/// code after it moves into an `else`, and a loop or switch is left by `break`.
void put_returns_last(ir::Module& module);

} // namespace vfxgen::hlsl
