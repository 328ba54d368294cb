// Functions of whole vectors.
#pragma once

#include "intrinsics.hpp"

namespace vfx {

template <class A, class B>
    requires detail::matching<A, B>
VFX_OP("dot") constexpr detail::element<detail::number<A, B>> dot(const A& a, const B& b) {
    // Not by way of a * b, whose vector Clang packs into one register and unpacks again.
    const detail::number<A, B> p = detail::number<A, B>(a);
    const detail::number<A, B> q = detail::number<A, B>(b);
    if constexpr (detail::width_of<A, B> == 1) {
        return p * q;
    } else if constexpr (detail::width_of<A, B> == 2) {
        return p.x * q.x + p.y * q.y;
    } else if constexpr (detail::width_of<A, B> == 3) {
        return p.x * q.x + p.y * q.y + p.z * q.z;
    } else {
        return p.x * q.x + p.y * q.y + p.z * q.z + p.w * q.w;
    }
}

VFX_OP("cross") constexpr float3 cross(const float3& a, const float3& b) {
    return float3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

template <detail::operand A> VFX_OP("length") float length(const A& v) {
    const detail::real<A> r = detail::real<A>(v);
    if constexpr (detail::scalar<A>) {
        return vfx::abs(r);
    } else {
        return vfx::sqrt(vfx::dot(r, r));
    }
}

template <class A, class B>
    requires detail::matching<A, B>
VFX_OP("distance") float distance(const A& a, const B& b) {
    return vfx::length(detail::real<A, B>(a) - detail::real<A, B>(b));
}

template <detail::operand A> VFX_OP("normalize") detail::real<A> normalize(const A& v) {
    return detail::real<A>(v) * (1.0f / vfx::length(v));
}

template <class A, class B>
    requires detail::vectors<A, B>
VFX_OP("reflect") constexpr detail::real<A, B> reflect(const A& incident, const B& normal) {
    using R = detail::real<A, B>;
    return R(incident) - 2.0f * vfx::dot(R(normal), R(incident)) * R(normal);
}

/// Zero on total internal reflection.
template <class A, class B>
    requires detail::vectors<A, B>
VFX_OP("refract") detail::real<A, B> refract(const A& incident, const B& normal, float eta) {
    using R = detail::real<A, B>;
    const float cosine = vfx::dot(R(normal), R(incident));
    const float k = 1.0f - eta * eta * (1.0f - cosine * cosine);
    return k < 0.0f ? R() : eta * R(incident) - (eta * cosine + vfx::sqrt(k)) * R(normal);
}

} // namespace vfx
