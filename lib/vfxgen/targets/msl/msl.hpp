// Metal is C++14 at heart, so signed overflow is undefined there. Its matrices are indexed by column. It has no
// geometry shaders, and the entry points of one library need different names.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::msl {

const targets::Target& target();

} // namespace vfxgen::msl
