// Periodic vertex animation. Speeds are in cycles per unit of time.
#pragma once

#include "../vfx.hpp"

namespace vfx {

/// sin(2 pi time speed).
inline float sine_wave(VFX_RANGE(0, 3) float speed, VFX_RANGE(0, 10) float time) {
    const float cycles = time * speed;
    // GPUs promise an accurate sine only between -pi and pi.
    return sin(6.2831855f * (cycles - round(cycles)));
}

/// Scales v about the origin, between 1 - amount and 1 + amount.
inline float3 pulse_scale(VFX_RANGE(-2, 2) float3 v, VFX_RANGE(0, 1) float amount, VFX_RANGE(0, 3) float speed,
                          VFX_RANGE(0, 10) float time) {
    return v * (1.0f + amount * sine_wave(speed, time));
}

/// Swings v about the y axis by up to `degrees` each way, first from x toward z.
inline float3 swing_y(VFX_RANGE(-2, 2) float3 v, VFX_RANGE(0, 180) float degrees, VFX_RANGE(0, 3) float speed,
                      VFX_RANGE(0, 10) float time) {
    const float angle = radians(degrees * sine_wave(speed, time));
    const float sine = sin(angle);
    const float cosine = cos(angle);
    return float3(v.x * cosine - v.z * sine, v.y, v.x * sine + v.z * cosine);
}

/// Moves v between v - offset and v + offset.
inline float3 bob_translate(VFX_RANGE(-2, 2) float3 v, float3 offset, VFX_RANGE(0, 3) float speed,
                            VFX_RANGE(0, 10) float time) {
    return v + offset * sine_wave(speed, time);
}

} // namespace vfx
