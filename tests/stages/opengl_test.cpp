// GLSL for OpenGL 3.3 and ES 3.00.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::opengl {
namespace {

TEST_CASE("the OpenGL targets verify, and an edit fails one alone", "[stages][gpu]") {
    const Sandbox box;
    box.must(
        R"(cp "$PROJECT/examples/dissolve.vfx.hpp" a.vfx.hpp && vfxgen gen a.vfx.hpp -o out --targets gl330,es300)");
    box.edit("out/a.frag.es300.glsl", "params.brightness", "params.size");
    CHECK(verdicts(box, "a.vfx.hpp --generated out --targets gl330,es300 --samples 200").failures == "frag:es300");
}

TEST_CASE("the OpenGL targets get the bit functions that they lack", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(R"(VFX_EXPORT uint4 bits(VFX_RANGE(0, 4e9f) uint3 v, VFX_RANGE(-999, 999) int i) {
        return uint4(countbits(v) + reversebits(v) + uint3(firstbithigh(v)), uint(countbits(i)) + uint(reversebits(i)));
    })"));
    CHECK(verdicts(box, "a.vfx.hpp --targets gl330,es300 --samples 200").failures.empty());
}

TEST_CASE("a strip that fills two of its three triangles is drawn whole in the pulled form", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(struct Corner { float x; };
        struct Point { VFX_POSITION float4 position; };
        VFX_COUNT(3) VFX_VERTEX Corner vert() { return {0.5f}; }
        VFX_GEOMETRY Strip<Point, 5> grow(array<Corner, 3> corners) {
            Strip<Point, 5> strip;
            for (int i = 0; i < 4; ++i) {
                strip.emit({float4(corners[0].x * float(i - 2), 0.2f * float(i) - float(i % 2), 0.5f, 1.0f)});
            }
            return strip;
        }
        VFX_CULL(Off) VFX_FRAGMENT float4 frag(Point p) { return float4(1, 0, 1, 1); })"));
    const auto picture = [&](const char* target) {
        return draw(box.path() / "a.vfx.hpp", target, {.size = {{32, 24}}}, vfxgen::compiler::GeometryForm::Pull);
    };
    const vfxgen::pictures::Picture drawn = picture("es300");
    CHECK(std::ranges::count(drawn.pixels, vfxgen::pictures::Float4{1, 0, 1, 1}) > 50);
    CHECK(count_differences(drawn, picture("source")) == 0);
}

TEST_CASE("an array of arrays is refused for OpenGL, at its line", "[stages]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source("VFX_EXPORT float pick(array<array<float, 2>, 2> grid) { return grid[1][0]; }"));
    const Run run = box.run("vfxgen gen a.vfx.hpp -o out --targets es300");
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Catch::StartsWith("a.vfx.hpp:3:49: error: OpenGL 3.3 and ES 3.0 have no arrays of arrays"));
}

} // namespace
} // namespace testing::opengl
