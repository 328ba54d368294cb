#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::hlsl {

/// FXC splits a struct into scalars, and so refuses a store at a run-time index into an array that is a member (X3500).
/// This stores into a copy of the array, and copies that back.
void store_into_copies_of_member_arrays(ir::Module& module);

/// Whether it holds both a half and an integer or a bool. FXC reads such an element of a member array, at a run-time
/// index, by masking the bits of every element, which is invalid for a half (X8000).
bool mixes_halves_and_integers(const ir::Module& module, ir::Type type);

/// Reads those elements through a function, whose parameter is a whole array.
void read_from_copies_of_member_arrays(ir::Module& module);

} // namespace vfxgen::hlsl
