#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::unity {

/// `unit` must outlive the result.
std::vector<targets::PlannedFile> plan_files(const targets::Unit& unit);

/// A warning for each part of the effect that the files leave out, or leave to a script.
std::vector<ir::Note> find_gaps(const targets::Unit& unit);

} // namespace vfxgen::unity
