// The folder holds every edit of printed text. Each makes it read like a person's, where SPIRV-Cross has no option or
// hook for that. None changes a name or a meaning, and `--no-tidy` leaves them all out.
#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/targets/cross/chunks.hpp"

namespace vfxgen::cosmetic {

/// `module` is what the chunks were printed from.
void tidy(cross::Chunks& chunks, const ir::Module& module);

} // namespace vfxgen::cosmetic
