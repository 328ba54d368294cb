#pragma once

#include "vfxgen/targets/unity/material.hpp"

namespace vfxgen::unity {

/// The HLSL of the stages that draw and all that they call. It declares no resource: it reads the material's textures,
/// and leaves `ddy`, the scene's textures and large blocks to functions that the program defines before it.
std::string effect_functions(const targets::Unit& unit, const Material& material);

} // namespace vfxgen::unity
