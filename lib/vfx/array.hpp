#pragma once

#include "markers.hpp"

namespace vfx {

/// A fixed array that can be copied, passed and returned, like std::array.
template <class T, int N> struct VFX_TYPE("array") array {
    T elements[static_cast<unsigned>(N)];

    template <class I> VFX_OP("index") constexpr T& operator[](I i) { return elements[i]; }
    template <class I> VFX_OP("index") constexpr const T& operator[](I i) const { return elements[i]; }
    VFX_OP("size") constexpr int size() const { return N; }

    constexpr T* begin() { return elements; }
    constexpr T* end() { return elements + N; }
    constexpr const T* begin() const { return elements; }
    constexpr const T* end() const { return elements + N; }
};

template <class T, class... Rest> array(T, Rest...) -> array<T, 1 + static_cast<int>(sizeof...(Rest))>;

} // namespace vfx
