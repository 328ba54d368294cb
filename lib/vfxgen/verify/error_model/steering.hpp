// Looks for inputs that take a branch which drawn ones missed. Only the model runs, so any input is safe to try.
#pragma once

#include "vfxgen/verify/error_model/domain.hpp"
#include "vfxgen/verify/error_model/machine.hpp"

namespace vfxgen::error_model {

/// More are seldom anything but the dead code of a template, and each costs hundreds of runs.
inline constexpr std::size_t most_steered_branches = 32;

using Try = std::function<Approach(std::span<const ir::Word> input)>;

/// Changes one number of `start` at a time, and keeps each change that comes no further from the branch.
std::optional<std::vector<ir::Word>> steer(const Domain& domain, std::span<const ir::Word> start, const Try& attempt,
                                           Random& random);

} // namespace vfxgen::error_model
