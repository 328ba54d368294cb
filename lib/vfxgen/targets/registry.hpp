// The one list of targets. The command line's choices, the reports' columns and the tests all come from it.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::targets {

Targets all_targets();
/// Those for which `test` holds.
Targets targets_where(const std::function<bool(const Target&)>& test);
Targets default_targets();

/// An unknown name is an Error.
const Target& target_named(const std::string& name);
Targets parse_targets(const std::vector<std::string>& names);
std::vector<std::string> names_of(const Targets& targets);

bool contains(const Targets& targets, const Target& target);

} // namespace vfxgen::targets
