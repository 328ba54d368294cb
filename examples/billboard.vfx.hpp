// Billboards and vertex animation, as functions for your own shaders.
#pragma once

#include <vfx/vfx.hpp>

#include <vfx/kernels.hpp>

VFX_EXPORT using vfx::billboard_basis;
VFX_EXPORT using vfx::billboard_corner;

VFX_EXPORT using vfx::pulse_scale;
VFX_EXPORT using vfx::swing_y;
VFX_EXPORT using vfx::bob_translate;
