#pragma once

#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

/// NAME.json, as docs/reflection.md describes it.
std::string reflection_file(const Unit& unit);

} // namespace vfxgen::targets
