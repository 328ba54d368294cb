#include "kernels/near.hpp"
#include "support/effect.hpp"

#include <nlohmann/json.hpp>

#include <cmath>

namespace kernel_test::hashes {
namespace {

using vfx::uint;
using vfx::uint2;
using vfx::uint3;

/// How many standard deviations the chi-square of 256 bins lies from its mean. Too even counts as much as too rough.
template <class Bin> double unevenness(Bin bin_of) {
    constexpr double expected = 64;
    std::array<int, 256> bins{};
    for (uint i = 0; i < 256 * 64; ++i) {
        ++bins.at(bin_of(i));
    }
    double chi_square = 0;
    for (const int count : bins) {
        chi_square += (count - expected) * (count - expected) / expected;
    }
    return std::fabs(chi_square - 255) / std::sqrt(2 * 255.0);
}

/// The furthest from one half of the chances that flipping one bit of a key flips one bit of its hash.
template <class Hash> double avalanche_bias(Hash hash) {
    constexpr uint keys = 2048;
    std::array<std::array<uint, 32>, 32> flips{};
    for (uint n = 0; n < keys; ++n) {
        const uint key = n * 2654435761U;
        const uint plain = hash(key);
        for (uint in = 0; in < 32; ++in) {
            const uint changed = plain ^ hash(key ^ (1U << in));
            for (uint out = 0; out < 32; ++out) {
                flips[in][out] += (changed >> out) & 1U;
            }
        }
    }
    double worst = 0;
    for (const auto& row : flips) {
        for (const uint count : row) {
            worst = std::max(worst, std::fabs(double(count) / keys - 0.5));
        }
    }
    return worst;
}

TEST_CASE("the hashes give the same bits on every target", "[kernels][gpu]") {
    const testing::Effect effect(R"(
VFX_EXPORT uint3 of_one(uint key) { return hash_uint3(key); }
VFX_EXPORT uint2 of_two(uint2 key) { return hash_uint2(key); }
VFX_EXPORT uint of_three(uint3 key) { return hash_uint(key); }
VFX_EXPORT uint of_literals() { return hash_uint(uint3(1u, 2u, 3u)); }
VFX_EXPORT float3 scaled(uint3 bits) { return unit_float(bits) * 16777216.0f; }
VFX_EXPORT float at_lattice(int3 cell) { return value_noise(float3(cell)) * 16777216.0f; }
VFX_EXPORT using vfx::value_noise;
VFX_EXPORT using vfx::gradient_noise;
VFX_EXPORT using vfx::dissolve_direction;)");
    effect.expect("of_one", "[0]", "[817759070, 3047322083, 4264855914]");
    effect.expect("of_one", "[4294967295]", "[2140164303, 1417192977, 157302273]");
    effect.expect("of_two", "[[1, 2]]", "[3701390802, 3240848476]");
    effect.expect("of_three", "[[1, 2, 3]]", "360958647");
    effect.expect("of_literals", "[]", "360958647");
    effect.expect("scaled", "[[255, 256, 4294967295]]", "[0, 1, 16777215]");
    effect.expect("at_lattice", "[[1, 2, 3]]", "1409994");
    effect.expect_agreement({200});
}

TEST_CASE("the hashes of neighbouring keys are spread evenly and independently", "[kernels]") {
    const auto pair = [](uint a, uint b) { return ((a >> 28U) << 4U) | (b >> 28U); };
    for (const uint shift : {0U, 8U, 16U, 24U}) {
        CHECK(unevenness([&](uint i) { return (vfx::hash_uint(i) >> shift) & 255U; }) < 4);
    }
    CHECK(unevenness([](uint i) { return vfx::hash_uint(i << 18U) & 255U; }) < 4);
    CHECK(unevenness([](uint i) { return vfx::hash_uint(uint2(i % 128, i / 128)) & 255U; }) < 4);
    CHECK(unevenness([](uint i) { return uint(256 * vfx::hash_float(uint3(i % 32, i / 32 % 32, i / 1024))); }) < 4);
    CHECK(unevenness([&](uint i) { return pair(vfx::hash_uint(2 * i), vfx::hash_uint(2 * i + 1)); }) < 4);
    for (int k = 0; k < 3; ++k) {
        CHECK(unevenness([&](uint i) {
                  const uint3 words = vfx::hash_uint3(i);
                  return pair(words[k], words[(k + 1) % 3]);
              }) < 4);
    }
    // A bare multiplication fails.
    CHECK(unevenness([&](uint i) { return pair(i * 747796405U, (i + 1) * 747796405U); }) > 4);
}

TEST_CASE("each bit of a key flips each bit of its hash half of the time", "[kernels]") {
    constexpr double five_deviations = 0.055;
    CHECK(avalanche_bias([](uint key) { return vfx::hash_uint(key); }) < five_deviations);
    CHECK(avalanche_bias([](uint key) { return vfx::hash_uint2(uint2(7U, key)).y; }) < five_deviations);
    CHECK(avalanche_bias([](uint key) { return vfx::hash_uint3(uint3(key, 0U, 0U)).z; }) < five_deviations);
    CHECK(avalanche_bias(vfx::detail::pcg_round) > five_deviations);
}

TEST_CASE("noise is continuous across cells, stays in range and varies", "[kernels]") {
    Draw draw(5);
    float2 least(1.0F);
    float2 most(-1.0F);
    const auto both = [](float3 p) { return float2(vfx::value_noise(p), vfx::gradient_noise(p)); };
    for (int i = 0; i < 300; ++i) {
        float3 p = draw.vector(-4, 4);
        const float2 found = both(p);
        least = min(least, found);
        most = max(most, found);
        REQUIRE(vfx::gradient_noise(floor(p)) == 0.0F);
        p[i % 3] = std::round(p[i % 3]);
        REQUIRE(distance(both(p - 1e-4F), both(p + 1e-4F)) < 1e-3F);
    }
    CHECK(all(least >= float2(0, -1) && least < float2(0.2F, -0.2F)));
    CHECK(all(most <= 1.0F && most > float2(0.8F, 0.2F)));
    CHECK(all(both(float3(3e38F, -3e38F, 0.5F)) == both(float3(2e7F, -2e7F, 0.5F))));
}

} // namespace
} // namespace kernel_test::hashes
