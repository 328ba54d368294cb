// Numbers of at least 16 bits, for GPUs that compute those faster. No other header includes this one.
//
// To C++ they are floats, so they mix freely with floats, have every function that floats have, and take 32 bits in
// memory. vfxgen reads the name that you wrote. An operation is done in half if an operand is a half and the others are
// halves or constants. `half3(v)` and `float3(h)` convert.
#pragma once

#include "vfx.hpp"

namespace vfx {

using half VFX_MARK("half") = float;
using half2 VFX_MARK("half") = float2;
using half3 VFX_MARK("half") = float3;
using half4 VFX_MARK("half") = float4;

} // namespace vfx
