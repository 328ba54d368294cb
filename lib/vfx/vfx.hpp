// The vfxgen language: HLSL's types and functions as plain C++20.
#pragma once

#include "array.hpp"
#include "host.hpp"
#include "markers.hpp"
#include "math/bits.hpp"
#include "math/derived.hpp"
#include "math/geometry.hpp"
#include "math/intrinsics.hpp"
#include "math/matrix.hpp"
#include "math/operators.hpp"
#include "math/vector.hpp"
#include "resources.hpp"
#include "stages.hpp"
