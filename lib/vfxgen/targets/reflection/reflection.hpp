// NAME.json tells a host all that it needs to bind and draw an effect.
//
// It is a stored format, to which keys are only added. It is the same whichever targets are written, so what only one
// target's hosts need comes from the registry, under that target's keys.
#pragma once

#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

/// NAME.json, as docs/reflection.md describes it.
std::string reflection_file(const Unit& unit);

} // namespace vfxgen::targets
