#pragma once

#include "vfxgen/ir/json.hpp"
#include "vfxgen/targets/unit.hpp"

namespace vfxgen::targets {

/// The `pipeline` object of the reflection JSON.
ir::Json describe_pipeline(const Unit& unit);

} // namespace vfxgen::targets
