// How the reflection JSON describes anything with a name or a type.
#pragma once

#include "vfxgen/ir/json.hpp"

namespace vfxgen::targets {

ir::Json describe_entity(const ir::Entity& entity);

/// `initial` is the default, or empty.
ir::Json describe_value(const ir::Module& module, const ir::Entity& entity, ir::Type type,
                        const std::vector<ir::Word>& initial = {});

} // namespace vfxgen::targets
