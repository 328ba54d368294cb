// Turns reads and writes of the user's types into those of their layout in GPU memory. A store touches only the
// scalars that the source writes, since other threads may write those beside them.
#pragma once

#include "vfxgen/pipeline/layout.hpp"

#include <functional>
#include <map>

namespace vfxgen::pipeline {

/// What stands for some members of a block, which are then not read from memory.
using FixedMembers = std::map<std::uint32_t, ir::Expr>;

/// The value of `type` that `stored` holds.
ir::Expr load_stored(const ir::Module& module, ir::Expr stored, ir::Type type, const FixedMembers& fixed = {});

/// Gives a global buffer elements of the type `stored`, or a global block that type, and rewrites every use of it.
void store_as(ir::Module& module, std::uint32_t global, ir::Type stored, const FixedMembers& fixed = {});

/// Gives a member of a layout. The index is there if the member is an array.
using MemberPlace = std::function<ir::Expr(std::uint32_t member, std::optional<ir::Expr> index)>;

/// Rewrites every read of a global block, for an engine that keeps the members elsewhere.
void read_block_through(ir::Module& module, std::uint32_t global, const MemberPlace& place);

} // namespace vfxgen::pipeline
