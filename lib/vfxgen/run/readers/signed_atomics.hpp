#pragma once

#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// In HLSL the value's type says whether an atomic on a byte address buffer is signed. glslang makes each unsigned,
/// and leaves it a signed value, which is invalid.
spirv::Binary mend_signed_atomics(const spirv::Binary& shader);

} // namespace vfxgen::readers
