// Integer hashes. They use only 32-bit arithmetic that wraps, so every target gives the same bits.
#pragma once

#include "../vfx.hpp"

namespace vfx {
namespace detail {

// One step of O'Neill's PCG generator, then its RXS-M-XS output function. No two inputs give the same result.
inline uint pcg_round(uint bits) {
    const uint state = bits * 747796405u + 2891336453u;
    const uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

} // namespace detail

/// 32 well-mixed bits. It takes two rounds, as one leaves some bits of the result tied to bits of the key.
inline uint hash_uint(uint key) { return detail::pcg_round(detail::pcg_round(key)); }
inline uint hash_uint(uint2 key) { return hash_uint(hash_uint(key.x) + key.y); }
inline uint hash_uint(uint3 key) { return hash_uint(hash_uint(uint2(key.x, key.y)) + key.z); }

/// Two words for a uint, uint2 or uint3. The first is hash_uint(key).
template <class Key> uint2 hash_uint2(Key key) {
    const uint first = hash_uint(key);
    return uint2(first, hash_uint(first ^ 0x9e3779b9u));
}

/// Three words. The first two are hash_uint2(key).
template <class Key> uint3 hash_uint3(Key key) {
    const uint2 two = hash_uint2(key);
    return uint3(two, hash_uint(two.x ^ 0x7f4a7c15u));
}

/// The top 24 bits as a number in [0, 1). A float holds them all, so nothing is rounded.
inline float unit_float(uint bits) { return float(bits >> 8u) * 0x1p-24f; }
inline float2 unit_float(uint2 bits) { return float2(bits >> 8u) * 0x1p-24f; }
inline float3 unit_float(uint3 bits) { return float3(bits >> 8u) * 0x1p-24f; }

/// Numbers spread evenly over [0, 1), for a uint, uint2 or uint3.
template <class Key> float hash_float(Key key) { return unit_float(hash_uint(key)); }
template <class Key> float2 hash_float2(Key key) { return unit_float(hash_uint2(key)); }
template <class Key> float3 hash_float3(Key key) { return unit_float(hash_uint3(key)); }

} // namespace vfx
