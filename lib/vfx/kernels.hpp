// The kernel library, written in the language. Short of overflow, finite input gives finite output.
#pragma once

#include "vfx.hpp"

#include "kernels/animation.hpp"
#include "kernels/basis.hpp"
#include "kernels/billboard.hpp"
#include "kernels/camera.hpp"
#include "kernels/depth.hpp"
#include "kernels/dissolve.hpp"
#include "kernels/distance.hpp"
#include "kernels/flipbook.hpp"
#include "kernels/fog.hpp"
#include "kernels/hash.hpp"
#include "kernels/lighting.hpp"
#include "kernels/noise.hpp"
#include "kernels/quaternion.hpp"
#include "kernels/raymarch.hpp"
#include "kernels/sprite.hpp"
#include "kernels/stretch.hpp"
#include "kernels/view.hpp"
