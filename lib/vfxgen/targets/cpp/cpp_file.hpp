#pragma once

#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

/// NAME.gen.hpp: the reference functions.
std::string cpp_file(const Unit& unit);

} // namespace vfxgen::targets
