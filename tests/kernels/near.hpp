// Approximate comparison and random input for the kernel tests.
#pragma once

#include <vfx/kernels.hpp>
#include <vfxgen/support/random.hpp>

#include <catch2/catch.hpp>

#include <array>
#include <string>

template <> struct Catch::StringMaker<vfx::float3> {
    static std::string convert(const vfx::float3& v) {
        return "(" + std::to_string(v.x) + ", " + std::to_string(v.y) + ", " + std::to_string(v.z) + ")";
    }
};

namespace kernel_test {

using vfx::float2;
using vfx::float3;

inline constexpr int trials = 1000;

/// Corners at uv (0, 0), (1, 0), (1, 1) and (0, 1).
using Quad = std::array<float3, 4>;
using Axes = std::array<float3, 3>;

inline Axes axes(const vfx::Basis& basis) { return {basis.x, basis.y, basis.z}; }

template <class Corner> Quad quad_of(Corner corner) {
    return {corner(float2(0, 0)), corner(float2(1, 0)), corner(float2(1, 1)), corner(float2(0, 1))};
}

/// The tolerance is absolute up to length 1 and relative beyond. A NaN is close to nothing.
inline bool is_close(const float3& actual, const float3& expected, float tolerance) {
    return vfx::distance(actual, expected) <= tolerance * vfx::max(1.0f, vfx::length(expected));
}

template <std::size_t N>
bool is_close(const std::array<float3, N>& actual, const std::array<float3, N>& expected, float tolerance) {
    for (std::size_t i = 0; i < N; ++i) {
        if (!is_close(actual[i], expected[i], tolerance)) {
            return false;
        }
    }
    return true;
}

template <class T> class Near : public Catch::MatcherBase<T> {
public:
    explicit Near(const T& expected, float tolerance = 1e-5f) : expected_(expected), tolerance_(tolerance) {}

    bool match(const T& actual) const override { return is_close(actual, expected_, tolerance_); }
    std::string describe() const override { return "is near " + Catch::Detail::stringify(expected_); }

private:
    T expected_;
    float tolerance_;
};

template <std::size_t N> bool all_finite(const std::array<float3, N>& vectors) {
    for (const float3& v : vectors) {
        if (!vfx::all(vfx::isfinite(v))) {
            return false;
        }
    }
    return true;
}

/// A camera at (0, 0, -10) that looks along +Z, rolled about that axis.
inline vfx::View front_view(float roll_degrees = 0.0f) {
    const float angle = vfx::radians(roll_degrees);
    return {.position = float3(0, 0, -10),
            .right = float3(vfx::cos(angle), vfx::sin(angle), 0),
            .up = float3(-vfx::sin(angle), vfx::cos(angle), 0)};
}

/// Seeded inputs. Braces order the draws, so that every compiler sees the same ones.
class Draw {
public:
    explicit Draw(std::uint64_t seed) : random_(seed) {}

    bool flag() { return random_.chance(0.5); }
    float number(double lo, double hi) { return static_cast<float>(random_.between(lo, hi)); }
    float3 vector(double lo, double hi) { return float3{number(lo, hi), number(lo, hi), number(lo, hi)}; }
    float3 unit() { return vfx::normalize(vector(-1, 1)); }

    vfx::Sprite sprite() { return {vector(-2, 2), vector(-5, 5), vector(0.5, 3), number(-3, 3)}; }

    /// Orthonormal, and outside the box that holds the sprites.
    vfx::View view() {
        const float3 forward = unit();
        const float3 right = vfx::normalize(vfx::cross(unit(), forward));
        return {unit() * 10.0f, right, vfx::cross(forward, right), forward, vector(-5, 5), flag()};
    }

    /// Often zero, tiny or large, so that singular cases come up, alone and together.
    float awkward_number() {
        constexpr std::array values{0.0f, 0.0f, 0.0f, 0.0f, 1.0f, -1.0f, 1e-40f, -1e-20f, 1e-12f, 2e-6f, 1e-4f, -1e3f};
        return values[random_.below(values.size())];
    }
    float3 awkward_vector() { return float3{awkward_number(), awkward_number(), awkward_number()}; }
    vfx::Sprite awkward_sprite() { return {awkward_vector(), awkward_vector(), awkward_vector(), awkward_number()}; }
    vfx::View awkward_view() {
        return {awkward_vector(), awkward_vector(), awkward_vector(), awkward_vector(), awkward_vector(), flag()};
    }

private:
    vfxgen::Random random_;
};

} // namespace kernel_test
