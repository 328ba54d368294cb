#pragma once

#include "vfxgen/targets/cross/language.hpp"

namespace vfxgen::cross {

/// The exported functions and all that they need, for a hand-written shader to include beside other such files.
std::string include_file(const targets::Target& target, const Language& language, const targets::Unit& unit);

} // namespace vfxgen::cross
