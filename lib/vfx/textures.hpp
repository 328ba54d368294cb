// Textures that are read with three coordinates. No other header of the language includes this one.
#pragma once

#include <vfx/vfx.hpp>

namespace vfx {
namespace detail {

// vfxgen reads these numbers as its ir::TextureShape.
inline constexpr int volume_shape = 1;
inline constexpr int array_shape = 2;
inline constexpr int cube_shape = 3;

/// The functions are those of Texture2D.
template <int Shape> struct VFX_TYPE("texture") ShapedTexture {
    /// On the CPU, for every kind of read.
    host::TextureAnswer answer = nullptr;
    void* context = nullptr;

    using Kind = host::TextureRead::Kind;
    /// The layer of an array has no slope.
    using Slope = vector<float, Shape == array_shape ? 2 : 3>;
    /// The faces of a cube have no depth.
    using Size = vector<uint, Shape == cube_shape ? 2 : 3>;

    VFX_OP("sample") float4 sample(float3 at) const { return answer(context, {Kind::sample, at}); }
    VFX_OP("sample_level") float4 sample_level(float3 at, float level) const {
        return answer(context, {Kind::sample_level, at, level});
    }
    VFX_OP("sample_bias") float4 sample_bias(float3 at, float bias) const {
        return answer(context, {Kind::sample_bias, at, bias});
    }
    VFX_OP("sample_grad") float4 sample_grad(float3 at, Slope along_x, Slope along_y) const {
        return answer(context, {Kind::sample_grad, at, 0.0f, widened(along_x), widened(along_y)});
    }
    /// No API loads from a cube.
    template <integers Texel, integers Level = int>
        requires(Shape != cube_shape && of_width<Texel, 3> && scalar<Level>)
    VFX_OP("load") float4 load(const Texel& texel, Level level = 0) const {
        return answer(context, {Kind::load, float3(texel), static_cast<float>(level)});
    }
    template <integers Level = int>
        requires(scalar<Level>)
    VFX_OP("texture_size") Size size(Level level = 0) const {
        const float4 sides = answer(context, {Kind::size, float3(0.0f), static_cast<float>(level)});
        if constexpr (Shape == cube_shape) {
            return Size(sides.xy);
        } else {
            return Size(sides.xyz);
        }
    }

private:
    static float3 widened(float2 slope) { return float3(slope, 0.0f); }
    static float3 widened(float3 slope) { return slope; }
};

} // namespace detail

/// A volume, with coordinates from 0 to 1.
using Texture3D = detail::ShapedTexture<detail::volume_shape>;
/// Pictures of one size. z is rounded to the nearest layer that exists, and layers are not blended.
using Texture2DArray = detail::ShapedTexture<detail::array_shape>;
/// Six faces, read with a direction of any length but 0.
using TextureCube = detail::ShapedTexture<detail::cube_shape>;

} // namespace vfx
