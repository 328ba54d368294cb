// What a stage reaches beyond its own values: textures, buffers and the neighbouring pixels.
#pragma once

#include "math/intrinsics.hpp"

#ifdef __VFXGEN__
// vfxgen answers from the other pixels of the 2x2 block.
extern "C" float vfx_derivative(float value, bool vertical);
#endif

namespace vfx {

/// A picture and its sampler. (0, 0) is the start of the first row.
struct VFX_TYPE("texture") Texture2D {
    /// On the CPU: writes the RGBA at (u, v). `level` is null where a GPU would choose it.
    void (*read)(void* context, float u, float v, const float* level, float* rgba) = nullptr;
    void* context = nullptr;

    /// Chooses the mip level from the neighbouring pixels, so it is for fragment stages only.
    VFX_OP("sample") float4 sample(float2 uv) const { return fetch(uv, nullptr); }
    VFX_OP("sample_level") float4 sample_level(float2 uv, float level) const { return fetch(uv, &level); }

    float4 fetch(float2 uv, const float* level) const {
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
