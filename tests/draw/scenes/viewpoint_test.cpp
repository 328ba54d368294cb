#include "draw/scenes/scene_maths.hpp"

#include <catch2/catch.hpp>

#include <algorithm>

namespace vfxgen::scenes {
using testing::projected;

TEST_CASE("a viewpoint's axes are orthonormal and left-handed") {
    const Float3 target =
        GENERATE(Float3{0, 0, 0}, Float3{0, 9, 0}, Float3{0, 5, 0}, Float3{1e-5F, 0, 0}, Float3{3, 1, -2});
    const Axes axes = axes_of({.eye = {0, 5, 0}, .target = target, .roll = GENERATE(0.0F, 120.0F)});
    CHECK(length(to_vector(axes.right)) == Approx(1));
    CHECK(length(to_vector(axes.up)) == Approx(1));
    CHECK(length(to_vector(axes.forward)) == Approx(1));
    CHECK(distance(cross(to_vector(axes.right), to_vector(axes.up)), to_vector(axes.forward)) < 1e-5F);
}

TEST_CASE("the projection gives known depths and edges") {
    Viewpoint view{.eye = {0, 0, 0}, .target = {0, 0, 2}, .field_of_view = 90, .near_plane = 1, .far_plane = 3};
    CHECK(distance(projected(view_projection(view, 2), {3, 1.5F, 1.5F}), float3(1, 1, 0.5F)) < 1e-6F);
    view.reversed_z = true;
    CHECK(projected(view_projection(view, 2), {0, 0, 1.2F}).z == Approx(0.75));
    view.orthographic = true;
    view.far_plane = 101;
    CHECK(distance(projected(view_projection(view, 2), {4, 2, 76}), float3(1, 1, 0.25F)) < 1e-6F);
    view.reversed_z = false;
    CHECK(projected(view_projection(view, 2), {0, 0, 26}).z == Approx(0.25));
}

TEST_CASE("the backdrop's depth is that of the projected ground") {
    constexpr std::uint32_t width = 24;
    constexpr std::uint32_t height = 16;
    const Viewpoint view{.eye = {1, 2, -6},
                         .roll = GENERATE(0.0F, 35.0F),
                         .near_plane = 1,
                         .far_plane = 14,
                         .orthographic = GENERATE(false, true),
                         .reversed_z = GENERATE(false, true)};
    const Matrix matrix = view_projection(view, float{width} / height);
    const Backdrop backdrop = paint_backdrop(view, Mood::Day, width, height);
    REQUIRE(backdrop.depth.size() == width * height);
    std::size_t on_ground = 0;
    for (std::uint32_t i = 0; i < width * height; ++i) {
        // The ground point (x, 0, z, 1) under a pixel lies in two planes that the matrix gives.
        const float2 at = (float2(i % width, i / width) + 0.5F) / float2(width, height) * 2.0F - 1.0F;
        const float4 a = to_vector(matrix[0]) - at.x * to_vector(matrix[3]);
        const float4 b = to_vector(matrix[1]) + at.y * to_vector(matrix[3]);
        const float3 point = cross(a.xzw, b.xzw);
        const float4 clip = testing::transformed(matrix, float3(point.x, 0, point.y) / point.z);
        if (clip.z >= 0 && clip.z <= clip.w) {
            ++on_ground;
            REQUIRE(backdrop.depth[i] == Approx(clip.z / clip.w).margin(1e-5));
        } else {
            REQUIRE(backdrop.depth[i] == (view.reversed_z ? 0.0F : 1.0F));
        }
    }
    CHECK(on_ground > 50);
    CHECK(on_ground < width * height - 50);
}

TEST_CASE("the backdrop is opaque and in range from any viewpoint") {
    const Float3 eye =
        GENERATE(Float3{0, 0, -5}, Float3{0, 8, 0}, Float3{0, -2, -5}, Float3{0, 0, 0}, Float3{1e4F, 50, 0});
    const Viewpoint view{.eye = eye, .target = {0, 0, 0}, .orthographic = GENERATE(false, true)};
    const Backdrop backdrop = paint_backdrop(view, GENERATE(Mood::Day, Mood::Dusk, Mood::Night), 9, 7);
    const auto in_range = [](float value) { return value >= 0 && value <= 1; };
    CHECK(std::ranges::all_of(backdrop.depth, in_range));
    CHECK(std::ranges::all_of(backdrop.color.pixels, [&](const Float4& pixel) {
        return pixel[3] == 1 && std::ranges::all_of(pixel, in_range);
    }));
}

} // namespace vfxgen::scenes
