#pragma once

#include "vfxgen/targets/unit.hpp"

namespace vfxgen::cpp {

/// NAME.gen.hpp: the reference functions.
std::string cpp_file(const targets::Unit& unit);

} // namespace vfxgen::cpp
