// What a stage reaches beyond its own values: textures, buffers and the neighbouring pixels.
#pragma once

#include "math/intrinsics.hpp"

#ifdef __VFXGEN__
// vfxgen answers from the other pixels of the 2x2 block.
extern "C" float vfx_derivative(float value, bool vertical);
#endif

namespace vfx {

namespace host {

/// What a stage that runs on the CPU asks of a texture.
struct TextureRead {
    enum class Kind { sample, sample_level, sample_bias, sample_grad, load, size };
    Kind kind = Kind::sample;
    float3 at = float3(0.0f); ///< The coordinates, or the texel.
    float level = 0.0f;       ///< Or the bias.
    float3 along_x = float3(0.0f);
    float3 along_y = float3(0.0f);
};

/// Gives the RGBA, or the width, height and depth.
using TextureAnswer = float4 (*)(void* context, const TextureRead& read);

} // namespace host

/// A picture and its sampler. (0, 0) is the start of the first row.
struct VFX_TYPE("texture") Texture2D {
    /// On the CPU, for `sample` and `sample_level` alone: writes the RGBA at (u, v). `level` is null where a GPU would
    /// choose it.
    void (*read)(void* context, float u, float v, const float* level, float* rgba) = nullptr;
    void* context = nullptr;
    /// On the CPU, for every kind of read. With it, `read` is not called.
    host::TextureAnswer answer = nullptr;

    /// Chooses the mip level from the neighbouring pixels, so it is for fragment stages only.
    VFX_OP("sample") float4 sample(float2 uv) const { return fetch(uv, nullptr); }
    VFX_OP("sample_level") float4 sample_level(float2 uv, float level) const { return fetch(uv, &level); }
    /// As `sample`, with `bias` added to the level.
    VFX_OP("sample_bias") float4 sample_bias(float2 uv, float bias) const {
        return answer(context, {host::TextureRead::Kind::sample_bias, float3(uv, 0.0f), bias});
    }
    /// Chooses the level from the given changes of `uv`, so it works in any stage and under any branch.
    VFX_OP("sample_grad") float4 sample_grad(float2 uv, float2 along_x, float2 along_y) const {
        return answer(context, {host::TextureRead::Kind::sample_grad, float3(uv, 0.0f), 0.0f, float3(along_x, 0.0f),
                                float3(along_y, 0.0f)});
    }
    /// One texel, without the sampler. It must lie inside the level.
    template <detail::integers Texel, detail::integers Level = int>
        requires(detail::of_width<Texel, 2> && detail::scalar<Level>)
    VFX_OP("load") float4 load(const Texel& texel, Level level = 0) const {
        return answer(context, {host::TextureRead::Kind::load, float3(float2(texel), 0.0f), static_cast<float>(level)});
    }
    template <detail::integers Level = int>
        requires(detail::scalar<Level>)
    VFX_OP("texture_size") uint2 size(Level level = 0) const {
        return uint2(answer(context, {host::TextureRead::Kind::size, float3(0.0f), static_cast<float>(level)}).xy);
    }

    float4 fetch(float2 uv, const float* level) const {
        if (answer != nullptr) {
            using Kind = host::TextureRead::Kind;
            return answer(context, {level != nullptr ? Kind::sample_level : Kind::sample, float3(uv, 0.0f),
                                    level != nullptr ? *level : 0.0f});
        }
        float rgba[4] = {};
        read(context, uv.x, uv.y, level, rgba);
        return {rgba[0], rgba[1], rgba[2], rgba[3]};
    }
};

/// A storage buffer. Pass its length in a uniform block if the stage needs it.
template <class T> struct VFX_TYPE("buffer") Buffer {
    const T* items = nullptr;
    template <detail::integers I> VFX_OP("index") const T& operator[](I i) const { return items[i]; }
};

/// A storage buffer that a compute stage may write.
template <class T> struct VFX_TYPE("rw_buffer") RWBuffer {
    T* items = nullptr;
    template <detail::integers I> VFX_OP("index") T& operator[](I i) const { return items[i]; }
};

namespace detail {

template <bool Vertical> float derivative_lanes([[maybe_unused]] float value) {
#ifdef __VFXGEN__
    return vfx_derivative(value, Vertical);
#else
    return 0.0f; // A lone call has no neighbours.
#endif
}

template <bool Vertical, class R> R derivative(R value) {
    if constexpr (shape<R>::width == 1) {
        return derivative_lanes<Vertical>(value);
    } else {
        for (int i = 0; i < shape<R>::width; ++i) {
            value[i] = derivative_lanes<Vertical>(value[i]);
        }
        return value;
    }
}

} // namespace detail

/// The change from this pixel to the next in its row, and to the next row.
template <detail::operand A> VFX_OP("ddx") detail::real<A> ddx(const A& x) {
    return detail::derivative<false>(detail::real<A>(x));
}
template <detail::operand A> VFX_OP("ddy") detail::real<A> ddy(const A& x) {
    return detail::derivative<true>(detail::real<A>(x));
}
template <detail::operand A> detail::real<A> fwidth(A x) { return vfx::abs(vfx::ddx(x)) + vfx::abs(vfx::ddy(x)); }

} // namespace vfx
