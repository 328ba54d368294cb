#pragma once

#include "vfxgen/emit/language.hpp"
#include "vfxgen/emit/unit.hpp"

namespace vfxgen::emit {

/// The exported functions and all that they need, for a hand-written shader to include.
std::string include_file(const Unit& unit, Language language);

} // namespace vfxgen::emit
