// C++ is printed from the IR in the vfx language, so NAME.gen.hpp is itself a valid source. That one file holds the
// exports, the stages and the host's structs. Users compile it with their own flags, so it cannot count on -fwrapv.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::cpp {

const targets::Target& target();

} // namespace vfxgen::cpp
