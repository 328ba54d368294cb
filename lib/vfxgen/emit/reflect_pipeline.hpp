#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/ir/json.hpp"

namespace vfxgen::emit {

/// The `pipeline` object of the reflection JSON.
ir::Json describe_pipeline(const Unit& unit);

} // namespace vfxgen::emit
