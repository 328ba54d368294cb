// Faults that particle systems are known for, on every target.
#include "support/effect.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace effect_traps_test {
namespace {

struct Pitfall {
    std::string name;
    std::string expression; ///< Of the floats a, b, c and d.
    std::string inputs;
    std::string result;
};

/// Runs each expression on inputs that come at run time, and again on literals.
void expect_pitfalls(const std::string& helpers, const std::string& type, double tolerance,
                     const std::vector<Pitfall>& pitfalls) {
    std::string source = helpers;
    for (const Pitfall& pitfall : pitfalls) {
        source += fmt::format("{0} {1}_of(float a, float b, float c, float d) {{ return {2}; }}\n"
                              "VFX_EXPORT array<{0}, 2> {1}(float a, float b, float c, float d) {{\n"
                              "    return {{{1}_of(a, b, c, d), {1}_of({3})}};\n}}\n",
                              type, pitfall.name, pitfall.expression, pitfall.inputs);
    }
    const testing::Effect effect(source);
    for (const Pitfall& pitfall : pitfalls) {
        effect.expect(pitfall.name, "[" + pitfall.inputs + "]", fmt::format("[{0}, {0}]", pitfall.result), tolerance);
    }
}

// A GPU's sine may be off by 0.0008. A corner takes a sine and a cosine, each times at most 1.
constexpr double rolled_tolerance = 0.0016;

TEST_CASE("stretched quads stay finite at rest and along the view ray on every target", "[kernels][gpu]") {
    const std::string helpers = R"(
        array<float3, 2> diagonal(float3 velocity, float freeform) {
            const Sprite sprite{.velocity = velocity};
            const View view{.position = float3(0, 0, -10)};
            const Stretch stretch{.freeform = freeform > 0};
            return {stretched_corner(sprite, view, stretch, float2(0)), stretched_corner(sprite, view, stretch, float2(1))};
        }
    )";
    const std::string call = "diagonal(float3(a, b, c), d)";
    const std::string unit = "[[-0.5, -0.5, 0], [0.5, 0.5, 0]]";
    expect_pitfalls(helpers, "array<float3, 2>", rolled_tolerance,
                    {{"classic_at_rest", call, "0, 0, 0, 0", "[[0, -0.5, 0], [2, 0.5, 0]]"},
                     {"freeform_at_rest", call, "0, 0, 0, 1", unit},
                     {"classic_head_on", call, "0, 0, -3, 0", "[[0, -0.5, 0], [0, 0.5, 2]]"},
                     {"freeform_head_on", call, "0, 0, -3, 1", unit}});
}

TEST_CASE("billboards keep their shape under roll, scale and an orthographic camera on every target",
          "[kernels][gpu]") {
    const std::string helpers = R"(
        array<float3, 3> corners(Sprite sprite, View view, Alignment alignment) {
            return {billboard_corner(sprite, view, {alignment}, float2(0, 0)),
                    billboard_corner(sprite, view, {alignment}, float2(1, 0)),
                    billboard_corner(sprite, view, {alignment}, float2(0, 1))};
        }
        View rolled(float angle) {
            return {float3(0, 0, -10), float3(cos(angle), sin(angle), 0), float3(-sin(angle), cos(angle), 0)};
        }
    )";
    const std::string scaled = "corners({.size = float3(a, b, c), .rotation = radians(d)}, {}, Alignment::view)";
    const std::string unit = "[[-0.5, -0.5, 0], [0.5, -0.5, 0], [-0.5, 0.5, 0]]";
    expect_pitfalls(
        helpers, "array<float3, 3>", rolled_tolerance,
        {{"upright", "corners({}, rolled(radians(a)), Alignment::vertical)", "120, 0, 0, 0", unit},
         {"spun", scaled, "2, 1, 1, 45", "[[-1.06066, 0.35355, 0], [0.35355, -1.06066, 0], [-0.35355, 1.06066, 0]]"},
         {"mirrored", scaled, "-1, 1, 1, 0", "[[0.5, -0.5, 0], [-0.5, -0.5, 0], [0.5, 0.5, 0]]"},
         {"off_centre", "corners({}, {.position = float3(a, b, c), .orthographic = d > 0}, Alignment::facing)",
          "100, 50, -10, 1", unit}});
}

TEST_CASE("eye depth follows the projection and the direction of z on every target", "[kernels][gpu]") {
    const std::string helpers = R"(
        float2 there_and_back(bool orthographic, float near_plane, float far_plane, float stored, float reversed) {
            const Camera camera{.view = {.orthographic = orthographic}, .near_plane = near_plane,
                                .far_plane = far_plane, .reversed_z = reversed > 0};
            const float eye = eye_depth(camera, stored);
            return float2(eye, stored_depth(camera, eye));
        }
    )";
    const std::string orthographic = "there_and_back(true, a, b, c, d)";
    const std::string perspective = "there_and_back(false, a, b, c, d)";
    expect_pitfalls(helpers, "float2", 1e-6,
                    {{"flat_forward", orthographic, "1, 101, 0.25, 0", "[26, 0.25]"},
                     {"flat_reversed", orthographic, "1, 101, 0.25, 1", "[76, 0.25]"},
                     {"deep_forward", perspective, "1, 3, 0.5, 0", "[1.5, 0.5]"},
                     {"deep_reversed", perspective, "1, 3, 0.25, 1", "[2, 0.25]"}});
}

TEST_CASE("a flipbook ends on its last frame and starts each row in column 0 on every target", "[kernels][gpu]") {
    // Each gives the column, and the row from the top, of this frame and the next.
    const std::string helpers = R"(
        int4 cells(float2 uv, float2 next_uv, float side) {
            return int4(floor(float4(uv.x, 1 - uv.y, next_uv.x, 1 - next_uv.y) * side));
        }
        int4 at_age(float side, float age, float loop) {
            const FlipbookFrames frames = flipbook_frames({uint2(uint(side)), loop > 0}, age, float2(0.5f));
            return cells(frames.uv, frames.next_uv, side);
        }
        int4 at_frame(float side, uint frame) {
            const Flipbook sheet{uint2(uint(side))};
            return cells(flipbook_uv(sheet, frame, float2(0.5f)), flipbook_uv(sheet, frame + 1, float2(0.5f)), side);
        }
    )";
    expect_pitfalls(helpers, "int4", 0,
                    {{"last_holds", "at_age(a, b, c)", "2, 1, 0, 0", "[1, 1, 1, 1]"},
                     {"loop_restarts", "at_age(a, b, c)", "2, 1, 1, 0", "[0, 0, 1, 0]"},
                     {"third_frame", "at_frame(a, uint(b))", "3, 3, 0, 0", "[0, 1, 1, 1]"},
                     {"seventh_frame", "at_frame(a, uint(b))", "7, 7, 0, 0", "[0, 1, 1, 1]"},
                     {"third_by_age", "at_age(a, b / c, d)", "3, 3, 9, 0", "[0, 1, 1, 1]"},
                     {"seventh_by_age", "at_age(a, b / c, d)", "7, 7, 49, 0", "[0, 1, 1, 1]"}});
}

} // namespace
} // namespace effect_traps_test
