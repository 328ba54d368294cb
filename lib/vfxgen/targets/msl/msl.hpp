// Metal is C++14 at heart, so signed overflow is undefined there. Its matrices are indexed by column. It has no
// geometry shaders, and the entry points of one library need different names. Its library takes many ordinary
// words, its `mix` does not extrapolate, and nothing at file scope may run a constructor.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::msl {

const targets::Target& target();

} // namespace vfxgen::msl
