#include "near.hpp"

#include <cmath>

namespace kernel_test {
namespace {

using namespace vfx;

const float3 zenith(0, 1, 0);
const Light noon{zenith, float3(1), float3(0)};

TEST_CASE("a normal map's red follows the tangent and its green the handedness", "[kernels][lighting]") {
    const float3 front(0, 0, -1);
    CHECK_THAT(mapped_normal(front, {1, 0, 0, -1}, {0.5f, 0.5f, 1}, 1), Near(front));
    CHECK_THAT(mapped_normal(front, {1, 0, 0, -1}, {0.8f, 0.5f, 0.9f}, 1), Near(float3(0.6f, 0, -0.8f)));
    CHECK_THAT(mapped_normal(front, {1, 0, 0, -1}, {0.5f, 0.8f, 0.9f}, 1), Near(float3(0, 0.6f, -0.8f)));
    CHECK_THAT(mapped_normal(front, {1, 0, 0, 1}, {0.5f, 0.8f, 0.9f}, 1), Near(float3(0, -0.6f, -0.8f)));
    CHECK_THAT(mapped_normal(3 * front, {2, 0, 1, 1}, {0.65f, 0.5f, 0.9f}, 2), Near(float3(0.6f, 0, -0.8f)));
    CHECK_THAT(mapped_normal(front, {0, 0, 1, 1}, {1, 1, 0}, 1), Near(front));
    CHECK_THAT(mapped_normal(front, {1, 0, 0, 1}, float3(0.5f), 1), Near(front));
}

TEST_CASE("a transformed normal stays square to its surface and on its outside", "[kernels][lighting]") {
    Draw draw(1);
    for (int trial = 0; trial < trials; ++trial) {
        const float3x3 transform{draw.vector(-2, 2), draw.vector(-2, 2), draw.vector(-2, 2)};
        const float3 normal = draw.unit();
        const float3 turned = transform_normal(transform, normal);
        CAPTURE(trial);
        REQUIRE(length(turned) == Approx(1));
        REQUIRE(dot(turned, mul(transform, cross(normal, draw.unit()))) == Approx(0).margin(1e-4));
        REQUIRE(dot(turned, mul(transform, normal)) > 0);
    }
    CHECK_THAT(transform_normal(float3x3{}, {1, 0, 0}), Near(zenith));
}

TEST_CASE("metal tints its highlight and has no diffuse colour", "[kernels][lighting]") {
    // Head on, GGX gives reflectance / (4 roughness^2), and a smoothness of 0.5 is a roughness of 0.25.
    const float3 red(0.5f, 0, 0);
    CHECK_THAT(shade(noon, {.metallic = 1}, red, zenith, zenith), Near(float3(2, 0, 0)));
    CHECK_THAT(shade(noon, {.metallic = 0}, red, zenith, zenith), Near(float3(0.64f, 0.16f, 0.16f)));
}

TEST_CASE("the far side has only ambient light, unless light wraps", "[kernels][lighting]") {
    const Light light{zenith, float3(1), float3(0.1f, 0.2f, 0.3f)};
    const float3 away(0.8f, -0.6f, 0);
    CHECK_THAT(shade(light, {}, float3(1), away, away), Near(light.ambient));
    CHECK_THAT(shade(light, {.wrap = 1}, float3(1), away, away), Near(light.ambient + 0.96f * 0.2f));
}

TEST_CASE("white metal reflects no more light than it gets, and nearly all when smooth", "[kernels][lighting]") {
    const auto reflected = [](float smoothness) {
        constexpr int rings = 4000;
        double sum = 0;
        for (int ring = 0; ring < rings; ++ring) {
            const float angle = radians(90.0f) * (static_cast<float>(ring) + 0.5f) / rings;
            const float3 to_camera(std::sin(angle), std::cos(angle), 0);
            sum += shade(noon, {1, smoothness}, float3(1), zenith, to_camera).x * std::sin(2 * angle);
        }
        return sum * radians(90.0f) / rings;
    };
    CHECK(reflected(0) < reflected(0.5f));
    CHECK(reflected(0.5f) < 1);
    CHECK(reflected(1) == Approx(1).margin(0.01));
}

TEST_CASE("lighting is finite for degenerate input", "[kernels][lighting]") {
    Draw draw(2);
    for (int trial = 0; trial < 10 * trials; ++trial) {
        const Light light{draw.awkward_vector()};
        const Finish finish{draw.awkward_number(), draw.awkward_number(), draw.awkward_number()};
        const Axes v{draw.awkward_vector(), draw.awkward_vector(), draw.awkward_vector()};
        CAPTURE(trial);
        REQUIRE(all(isfinite(shade(light, finish, v[0], v[1], v[2]))));
        REQUIRE(length(mapped_normal(v[0], {v[1], 1}, v[2], finish.wrap)) == Approx(1));
    }
}

} // namespace
} // namespace kernel_test
