// A derivative needs the three other pixels of its block to compute the same expression.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

/// A derivative, or a sample that chooses its own level, that the function reaches. The place is in the user's code.
std::optional<ir::Location> find_derivative(const ir::Module& module, std::uint32_t function);

/// Refuses derivatives that only some pixels of a block may reach.
void check_derivatives(const ir::Module& module, const Pipeline& pipeline, ir::Diagnostics& diagnostics);

/// Refuses a barrier that only some threads of a group may reach.
void check_barriers(const ir::Module& module, const StageFunction& stage, ir::Diagnostics& diagnostics);

} // namespace vfxgen::pipeline
