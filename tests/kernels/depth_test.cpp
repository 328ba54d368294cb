#include "near.hpp"

namespace kernel_test {
namespace {

using namespace vfx;

/// Clip z over clip w from OpenGL's projection matrices, moved to the depth buffer's range.
double window_depth(const Camera& camera, double eye) {
    const double n = camera.near_plane;
    const double f = camera.far_plane;
    const double z = camera.view.orthographic ? (2 * eye - f - n) / (f - n) : (f + n - 2 * f * n / eye) / (f - n);
    return camera.reversed_z ? (1 - z) / 2 : (1 + z) / 2;
}

TEST_CASE("stored and eye depths match a projection to within rounding", "[kernels][depth]") {
    Draw draw(1);
    for (int trial = 0; trial < trials; ++trial) {
        const Camera camera{.view = draw.view(),
                            .near_plane = draw.number(0.01, 1),
                            .far_plane = draw.number(10, 10000),
                            .reversed_z = draw.flag()};
        const float eye = draw.number(camera.near_plane, camera.far_plane);
        const float stored = draw.number(0, 1);
        CAPTURE(trial);
        REQUIRE(stored_depth(camera, eye) == Approx(window_depth(camera, eye)).epsilon(1e-6));
        REQUIRE(window_depth(camera, eye_depth(camera, stored)) == Approx(stored).margin(3e-7));
    }
}

TEST_CASE("the clip planes keep their depth when they are far apart", "[kernels][depth]") {
    const bool reversed = GENERATE(false, true);
    const Camera camera{.near_plane = 0.01f, .far_plane = 1e5f, .reversed_z = reversed};
    const float at_far = reversed ? 0.0f : 1.0f;
    CHECK(eye_depth(camera, at_far) == Approx(1e5).epsilon(1e-6));
    CHECK(eye_depth(camera, 1 - at_far) == Approx(0.01).epsilon(1e-6));
    CHECK(stored_depth(camera, 1e9f) == Approx(at_far));
    CHECK(stored_depth(camera, -5) == Approx(1 - at_far));
}

TEST_CASE("the scene's depth is read at the fragment's pixel", "[kernels][depth]") {
    const Texture2D ramp{[](void*, float u, float v, const float* level, float* rgba) {
        rgba[0] = level != nullptr && *level == 0 ? u + v / 10 : 0;
    }};
    const Camera camera{.view = {.orthographic = true}, .size = float2(200, 100), .near_plane = 1, .far_plane = 101};
    CHECK(scene_eye_depth(ramp, camera, {50, 50, 0.9f, 1}) == Approx(31));
}

TEST_CASE("each fog mode follows its curve", "[kernels][fog]") {
    Fog fog{FogMode::none, float3(1, 0, 0), 0.1f, 10, 50};
    CHECK(fog_visibility(fog, 20) == 1.0f);
    fog.mode = FogMode::exp;
    CHECK(fog_visibility(fog, 20) == Approx(0.135335));
    CHECK(fog_visibility(fog, -20) == 1.0f);
    fog.mode = FogMode::exp2;
    CHECK(fog_visibility(fog, 20) == Approx(0.0183156));
    fog.mode = FogMode::linear;
    CHECK_THAT(apply_fog(fog, {0, 1, 0}, 20), Near(float3(0.25f, 0.75f, 0)));
    CHECK(fog_visibility(fog, 5) == 1.0f);
    CHECK(fog_visibility(fog, 60) == 0.0f);
    fog.start = GENERATE(50.0f, 80.0f);
    CHECK(fog_visibility(fog, 49) == 1.0f);
    CHECK(fog_visibility(fog, 50) == 0.0f);
}

TEST_CASE("depth and fog are finite for degenerate input", "[kernels][depth][fog]") {
    const FogMode mode = GENERATE(FogMode::linear, FogMode::exp, FogMode::exp2);
    Draw draw(2);
    for (int trial = 0; trial < trials; ++trial) {
        const Camera camera{.view = draw.awkward_view(),
                            .near_plane = draw.awkward_number(),
                            .far_plane = draw.awkward_number(),
                            .reversed_z = draw.flag()};
        const Fog fog{mode, float3(1), draw.awkward_number(), draw.awkward_number(), draw.awkward_number()};
        const float depth = draw.awkward_number();
        CAPTURE(mode, trial);
        REQUIRE(
            all(isfinite(float3(eye_depth(camera, depth), stored_depth(camera, depth), fog_visibility(fog, depth)))));
    }
}

} // namespace
} // namespace kernel_test
