#pragma once

#include "vfxgen/emit/unit.hpp"

namespace vfxgen::emit {

/// NAME.json, as docs/reflection.md describes it.
std::string reflection_file(const Unit& unit);

} // namespace vfxgen::emit
