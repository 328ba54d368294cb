#pragma once

#include "vfxgen/frontend/context.hpp"

namespace vfxgen::frontend {

/// Reports what C++ allows and Metal does not, in the whole file and whether or not anything calls it.
void check_metal_rules(Context& context);

} // namespace vfxgen::frontend
