#pragma once

#include "vfxgen/targets/cross/language.hpp"
#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

/// The exported functions and all that they need, for a hand-written shader to include.
std::string include_file(const Unit& unit, Language language);

} // namespace vfxgen::targets
