#include "near.hpp"

namespace kernel_test {
namespace {

using namespace vfx;

float3 start_and_blend(const FlipbookFrames& frames) { return {frames.uv, frames.blend}; }

TEST_CASE("a sheet reads like a page, with v up", "[kernels][flipbook]") {
    const Flipbook sheet{uint2(4, 2)};
    CHECK(all(flipbook_uv(sheet, 0, {0, 1}) == float2(0, 1)));
    CHECK(all(flipbook_uv(sheet, 0, {1, 0}) == float2(0.25f, 0.5f)));
    CHECK(all(flipbook_uv(sheet, 6, {0, 0}) == float2(0.5f, 0)));
    CHECK(all(flipbook_uv(sheet, 9, {0, 0}) == float2(0.75f, 0)));
    CHECK(all(flipbook_uv({sheet.grid, true}, 9, {0, 0}) == float2(0.25f, 0.5f)));
}

TEST_CASE("age picks two frames and the blend between them", "[kernels][flipbook]") {
    const Flipbook once{uint2(2, 2)};
    const Flipbook looping{uint2(2, 2), true};
    const float2 corner(0, 0);
    CHECK_THAT(start_and_blend(flipbook_frames(once, 0.3f, corner)), Near(float3(0.5f, 0.5f, 0.2f)));
    CHECK(all(flipbook_frames(once, 0.3f, corner).next_uv == float2(0, 0)));
    CHECK(all(flipbook_frames(once, 0.9f, corner).next_uv == float2(0.5f, 0)));
    CHECK(all(flipbook_frames(looping, 0.9f, corner).next_uv == float2(0, 0.5f)));
    CHECK_THAT(start_and_blend(flipbook_frames(once, -3, corner)), Near(float3(0, 0.5f, 0)));
    CHECK_THAT(start_and_blend(flipbook_frames(once, 7, corner)), Near(float3(0.5f, 0, 0)));
    CHECK_THAT(start_and_blend(flipbook_frames(looping, -0.7f, corner)), Near(float3(0.5f, 0.5f, 0.2f)));
    CHECK_THAT(start_and_blend(flipbook_frames(looping, -1e-9f, corner)), Near(float3(0, 0.5f, 0)));
}

TEST_CASE("an age of k / count starts frame k on every grid", "[kernels][flipbook]") {
    for (uint side = 1; side <= 16; ++side) {
        const Flipbook sheet{uint2(side, side)};
        for (uint frame = 0; frame < side * side; ++frame) {
            const float age = static_cast<float>(frame) / static_cast<float>(side * side);
            CAPTURE(side, frame);
            REQUIRE_THAT(start_and_blend(flipbook_frames(sheet, age, float2(0))),
                         Near(float3(flipbook_uv(sheet, frame, float2(0)), 0), 1e-4f));
        }
    }
}

TEST_CASE("an empty or huge grid is clamped", "[kernels][flipbook]") {
    CHECK(all(flipbook_frames({uint2(0, 0), true}, 0.5f, {0.25f, 1}).next_uv == float2(0.25f, 1)));
    CHECK(all(flipbook_uv({uint2(65536, 65536), true}, 1, {1, 1}) == float2(2.0f / 256, 1)));
}

TEST_CASE("tiling scales before it moves", "[kernels][flipbook]") {
    CHECK(all(tile_uv({float2(2, 4), float2(0.5f, -1)}, {0.25f, 0.5f}) == float2(1, 1)));
}

} // namespace
} // namespace kernel_test
