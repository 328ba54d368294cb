// WebGL refuses structs that nest more than four deep.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"

namespace vfxgen::glsl {

/// Puts the fields of inner structs in their place until nothing nests too deep. It cannot open an array of structs,
/// and leaves alone a struct that is shared.
void flatten_deep_structs(ir::Module& module);

/// A warning for each struct that stays too deep: in the include file if an export has it, and else in any shader.
std::vector<ir::Note> find_deep_structs(const ir::Module& module);

/// The first struct that stays too deep in a whole shader.
std::optional<ir::Note> find_struct_that_stays_deep(const ir::Module& module);

} // namespace vfxgen::glsl
