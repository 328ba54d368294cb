#pragma once

#include "vfxgen/emit/unit.hpp"

namespace vfxgen::emit {

/// NAME.gen.hpp: the reference functions.
std::string cpp_file(const Unit& unit);

} // namespace vfxgen::emit
