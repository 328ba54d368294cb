#pragma once

#include "vfxgen/draw/scenes/vectors.hpp"

namespace testing {

inline vfx::float4 transformed(const vfxgen::scenes::Matrix& matrix, const vfx::float3& point) {
    const auto row = [&](std::size_t i) { return dot(vfxgen::scenes::to_vector(matrix[i]), vfx::float4(point, 1)); };
    return {row(0), row(1), row(2), row(3)};
}

/// x and y from -1 to 1 with y up, and the stored depth.
inline vfx::float3 projected(const vfxgen::scenes::Matrix& matrix, const vfx::float3& point) {
    const vfx::float4 clip = transformed(matrix, point);
    return clip.xyz / clip.w;
}

inline vfx::float3 xyz(const vfxgen::pictures::Float4& value) { return {value[0], value[1], value[2]}; }

} // namespace testing
