#pragma once

#include "vfxgen/run/direct3d/wine.hpp"
#include "vfxgen/run/readers/compilers.hpp"

namespace vfxgen::readers {

/// Compiles at shader model 6.0, as HLSL 2018 and 2021. Nothing here runs DXIL, so the column runs only if the compiler
/// is a program that also writes SPIR-V.
OutsideCompiler dxc_compiler(const std::shared_ptr<direct3d::Wine>& wine);

} // namespace vfxgen::readers
