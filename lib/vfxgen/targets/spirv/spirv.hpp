// The folder writes SPIR-V from the IR, for three users: the `spv` target, SPIRV-Cross, and the readers that lower text
// to the IR. It is written here because glslang takes over 100 ms to start. Every module passes the validator.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::spirv {

const targets::Target& target();

} // namespace vfxgen::spirv
