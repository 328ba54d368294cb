// Matrices as in HLSL: constructors take rows, m[i] is a row, `*` works per component and mul() is the product.
#pragma once

#include "geometry.hpp"

namespace vfx {

template <int R, int C> struct VFX_TYPE("matrix") matrix {
    vector<float, C> rows[static_cast<unsigned>(R)];

    constexpr matrix() : rows() {}

    template <detail::of_width<C>... Row>
        requires(sizeof...(Row) == R)
    constexpr matrix(Row... row) : rows{vector<float, C>(row)...} {}

    template <detail::scalar... A>
        requires(sizeof...(A) == R * C)
    constexpr matrix(A... a) : rows() {
        const float values[] = {static_cast<float>(a)...};
        for (int i = 0; i < R * C; ++i) {
            rows[i / C][i % C] = values[i];
        }
    }

    /// The same value in every cell, as in `(float3x3)0`.
    template <detail::scalar A> constexpr explicit matrix(A value) : rows() {
        for (vector<float, C>& row : rows) {
            row = vector<float, C>(value);
        }
    }

    /// The upper left corner of a larger matrix.
    template <int LargerR, int LargerC>
        requires(LargerR >= R && LargerC >= C && LargerR * LargerC > R * C)
    constexpr explicit matrix(const matrix<LargerR, LargerC>& larger) : rows() {
        for (int r = 0; r < R; ++r) {
            rows[r] = vector<float, C>(larger.rows[r]);
        }
    }

    template <detail::integers I> VFX_OP("index") constexpr vector<float, C>& operator[](I i) { return rows[i]; }
    template <detail::integers I> VFX_OP("index") constexpr const vector<float, C>& operator[](I i) const {
        return rows[i];
    }
};

using float2x2 = matrix<2, 2>;
using float2x3 = matrix<2, 3>;
using float2x4 = matrix<2, 4>;
using float3x2 = matrix<3, 2>;
using float3x3 = matrix<3, 3>;
using float3x4 = matrix<3, 4>;
using float4x2 = matrix<4, 2>;
using float4x3 = matrix<4, 3>;
using float4x4 = matrix<4, 4>;

template <int R, int C, detail::of_width<C> V>
VFX_OP("mul") constexpr vector<float, R> mul(const matrix<R, C>& m, const V& v) {
    const vector<float, C> column = vector<float, C>(v);
    if constexpr (R == 2) {
        return {vfx::dot(m[0], column), vfx::dot(m[1], column)};
    } else if constexpr (R == 3) {
        return {vfx::dot(m[0], column), vfx::dot(m[1], column), vfx::dot(m[2], column)};
    } else {
        return {vfx::dot(m[0], column), vfx::dot(m[1], column), vfx::dot(m[2], column), vfx::dot(m[3], column)};
    }
}

template <int R, int C, detail::of_width<R> V>
VFX_OP("mul") constexpr vector<float, C> mul(const V& v, const matrix<R, C>& m) {
    const vector<float, R> row = vector<float, R>(v);
    vector<float, C> sum = row.x * m[0] + row.y * m[1];
    for (int r = 2; r < R; ++r) {
        sum += row[r] * m[r];
    }
    return sum;
}

template <int R, int K, int C> VFX_OP("mul") constexpr matrix<R, C> mul(const matrix<R, K>& a, const matrix<K, C>& b) {
    matrix<R, C> product;
    for (int r = 0; r < R; ++r) {
        product[r] = vfx::mul(a[r], b);
    }
    return product;
}

template <int R, int C> VFX_OP("transpose") constexpr matrix<C, R> transpose(const matrix<R, C>& m) {
    matrix<C, R> turned;
    for (int i = 0; i < R * C; ++i) {
        turned[i % C][i / C] = m[i / C][i % C];
    }
    return turned;
}

template <int N> VFX_OP("determinant") constexpr float determinant(const matrix<N, N>& m) {
    if constexpr (N == 2) {
        return m[0].x * m[1].y - m[0].y * m[1].x;
    } else {
        float sum = 0.0f;
        for (int skipped = 0; skipped < N; ++skipped) {
            matrix<N - 1, N - 1> rest;
            for (int i = 0; i < (N - 1) * (N - 1); ++i) {
                const int c = i % (N - 1);
                rest[i / (N - 1)][c] = m[1 + i / (N - 1)][c < skipped ? c : c + 1];
            }
            sum += (skipped % 2 == 0 ? m[0][skipped] : -m[0][skipped]) * vfx::determinant(rest);
        }
        return sum;
    }
}

#define VFX_MATRIX_ROWS(row)                                                                                           \
    matrix<R, C> result;                                                                                               \
    for (int r = 0; r < R; ++r) {                                                                                      \
        result[r] = row;                                                                                               \
    }                                                                                                                  \
    return result;

#define VFX_MATRIX_OPERATOR(symbol)                                                                                    \
    template <int R, int C> constexpr matrix<R, C> operator symbol(const matrix<R, C>& a, const matrix<R, C>& b) {     \
        VFX_MATRIX_ROWS(a[r] symbol b[r])                                                                              \
    }                                                                                                                  \
    template <int R, int C, detail::scalar S> constexpr matrix<R, C> operator symbol(const matrix<R, C>& a, S b) {     \
        VFX_MATRIX_ROWS(a[r] symbol b)                                                                                 \
    }                                                                                                                  \
    template <int R, int C, detail::scalar S> constexpr matrix<R, C> operator symbol(S a, const matrix<R, C>& b) {     \
        VFX_MATRIX_ROWS(a symbol b[r])                                                                                 \
    }                                                                                                                  \
    template <int R, int C, class B> constexpr matrix<R, C>& operator symbol##=(matrix<R, C>& a, B b) {                \
        return a = a symbol b;                                                                                         \
    }

VFX_MATRIX_OPERATOR(+)
VFX_MATRIX_OPERATOR(-)
VFX_MATRIX_OPERATOR(*)
VFX_MATRIX_OPERATOR(/)

template <int R, int C, detail::scalar S> constexpr matrix<R, C> mul(const matrix<R, C>& m, S s) { return m * s; }
template <int R, int C, detail::scalar S> constexpr matrix<R, C> mul(S s, const matrix<R, C>& m) { return s * m; }

template <int R, int C> constexpr matrix<R, C> operator-(const matrix<R, C>& m) { VFX_MATRIX_ROWS(-m[r]) }

#undef VFX_MATRIX_OPERATOR
#undef VFX_MATRIX_ROWS

} // namespace vfx
