// Unity's stretched billboards, classic and freeform, as functions for your own shaders.
#pragma once

#include <vfx/vfx.hpp>

#include <vfx/kernels.hpp>

VFX_EXPORT using vfx::freeform_stretch;
VFX_EXPORT using vfx::stretched_corner;
