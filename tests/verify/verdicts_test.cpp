// False alarms that must not come back, the ends of sliders, rare branches, and who gets the blame.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::fair_verdicts {
namespace {

using Catch::Contains;

TEST_CASE("the terms of a lerp may be reordered with the sum around it", "[verify][gpu]") {
    const Sandbox box;
    box.write(
        "a.vfx.hpp",
        effect_source(R"(struct VFX_MESH Corner { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Params { float2 bounds = float2(-0.2f, 0.2f); };
struct Varyings { VFX_POSITION float4 position; };
VFX_VERTEX Varyings vert(Corner c, Camera camera, Object object, Params params, VFX_NEAREST VFX_TEXTURE(smoke_normals) Texture2D map) {
    const float3 t = map.sample_level((float2(int2(c.uv.x * 256, c.uv.y * 256 - 48)) + 0.5f) / 256, 0).xyz;
    const float3 v = lerp(params.bounds.x, params.bounds.y, t);
    return {to_clip(camera, transform_point(object.to_world, c.position + float3(-v.x, v.z, v.y)))};
}
VFX_FRAGMENT float4 frag(Varyings) { return float4(1); }
VFX_EXPORT float nudged(VFX_RANGE(0, 1e-6f) float x, VFX_RANGE(0, 1) float t, VFX_RANGE(0.1f, 1) float size) { return x - lerp(-size, size, t); })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 1000 --function vert --function nudged").failures.empty());
}

TEST_CASE("sums of whole numbers that a float holds are exact in any order", "[verify][gpu]") {
    const vfxgen::verify::Check check =
        Effect(R"(VFX_EXPORT VFX_ACCURACY(0) float f(VFX_RANGE(3000, 3500) int a, VFX_RANGE(0, 9) int b) {
    const float x = a;
    return x * x - x * (x - 1.0f) + float(b);
})")
            .verify("f");
    CHECK(name_of(check.verdict) == "agrees");
    CHECK(check.threshold_samples == 0);
}

TEST_CASE("few pixels of a textured effect are at a threshold, even with few samples", "[verify][gpu]") {
    const Sandbox box;
    const Verdicts found =
        verdicts(box, "\"$PROJECT/examples/billboard.vfx.hpp\" --function frag --samples 1000 --targets glsl");
    CHECK(found.failures.empty());
    CHECK(found.checks[0]["threshold_samples"].get<double>() < 0.05 * found.checks[0]["samples"].get<double>());
}

TEST_CASE("each slider, enum and toggle of a stage is tried at each end, whatever the samples",
          "[verify][gpu][not_SwiftShader]") {
    const auto [width, input] = GENERATE(
        table<std::string, std::string>({{"1.0f - p.sharpness", R"("sharpness": 1.0)"},
                                         {"p.is_on ? 1.0f : p.sharpness", R"("sharpness": 0.0)"},
                                         {"p.mode == Mode::e ? 1.0f - p.sharpness : 1.0f", R"("sharpness": 1.0)"},
                                         {"float(100 - p.steps)", R"("steps": 100)"}}));
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + fmt::format(R"(enum class Mode {{ a, b, c, d, e, f }};
struct Params {{ VFX_RANGE(0, 1) float sharpness = 0.5f; VFX_RANGE(1, 100) int steps = 3; bool is_on = true; Mode mode = Mode::a; }};
VFX_FRAGMENT float4 frag(Screen pixel, Params p) {{
    const float width = {};
    return float4(smoothstep(0.5f - width, 0.5f + width, pixel.uv.x));
}})",
                                                                      width)));
    const Verdicts found = verdicts(box, "a.vfx.hpp --function frag --samples 1 --targets glsl");
    CHECK(found.failures == "frag");
    CHECK_THAT(found.run.out, Contains("smoothstep from 0.5 to 0.5") && Contains(input));
    CHECK(verdicts(box, "a.vfx.hpp --function frag --samples 1 --targets glsl --set sharpness=0.3 --set steps=5")
              .failures.empty());
}

TEST_CASE("each parameter of a function is tried at each end, and samples are steered to rare branches",
          "[verify][gpu]") {
    const Effect effect(
        R"(VFX_EXPORT float ends(VFX_RANGE(2, 3) float a, VFX_RANGE(4, 7) float b) { return 1.0f / (7.0f - b + float(a == 2.0f || a == 3.0f)); }
VFX_EXPORT float rare(VFX_RANGE(0, 100) float x, VFX_RANGE(0, 100) float y, VFX_RANGE(0, 100000) int n) {
    if (abs(x - 61.8f) < 0.01f && y > 99.0f) {
        if (n * 3 == 51234) { return 1.0f; }
    }
    switch (n) { case 777: return 2.0f; default: return x; }
})");
    CHECK(name_of(effect.verify("ends", {1}).verdict) == "not portable");
    const vfxgen::verify::Check check = effect.verify("rare", {100});
    CHECK(name_of(check.verdict) == "agrees");
    CHECK(check.unreached.empty());
}

TEST_CASE("an edit in a branch for one narrow setting of a stage is caught", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(struct Params { VFX_RANGE(0, 100) float level = 5.0f; };
VFX_FRAGMENT float4 frag(Screen pixel, Params p) {
    if (p.level > 41.0f && p.level < 41.01f) { return float4(0.375f); }
    return float4(pixel.uv, 0.0f, 1.0f);
})"));
    box.must("vfxgen gen a.vfx.hpp -o out --targets glsl");
    box.edit("out/a.frag.glsl", "0.375", "0.38");
    CHECK(verdicts(box, "a.vfx.hpp --generated out --targets glsl --samples 100").failures == "frag:glsl");
}

TEST_CASE("the cause is blamed, with a remedy that works", "[verify][gpu]") {
    const Effect effect(
        R"(float4 shuffle(float4 x) { x = (x * 34 + 1) * x; return x - floor(x * (1.0f / 289.0f)) * 289.0f; }
VFX_EXPORT float4 keys(VFX_RANGE(0, 288) int3 i) { return shuffle(shuffle(shuffle(i.z + float4(0, 0, 1, 1)) + i.y + float4(0, 1, 0, 1)) + i.x); }
VFX_EXPORT float column(VFX_RANGE(0, 63) int frame, VFX_RANGE(1, 8) int columns) { const float x = frame, y = columns; return x - y * floor(x / y); }
VFX_EXPORT float by_fmod(VFX_RANGE(0, 63) int frame, VFX_RANGE(1, 8) int columns) { return fmod(float(frame), float(columns)); }
VFX_EXPORT float angle(VFX_RANGE(0.01f, 0.02f) float radius, VFX_RANGE(20, 100) float away) { return asin(radius / away); }
VFX_EXPORT float good_column(VFX_RANGE(0, 63) int frame, VFX_RANGE(1, 8) int columns) { return float(frame % columns); }
VFX_EXPORT float good_angle(VFX_RANGE(1e-4f, 1e-3f) float x) { return atan2(x, sqrt(1 - x * x)); })");
    struct Blame {
        const char* function;
        unsigned line;
        const char* says;
        const char* remedy;
    };
    for (const Blame& each : {Blame{"keys", 3, "floor is given", "integer %"},
                              {"column", 5, "floor is given", "integer %"},
                              {"by_fmod", 6, "quotient of whole numbers", "integer %"},
                              {"angle", 7, "asin may be off by 7e-05", "atan2"}}) {
        INFO(each.function);
        const vfxgen::verify::Check check = effect.verify(each.function);
        REQUIRE(name_of(check.verdict) == "not portable");
        CHECK(check.findings.at(0).line == each.line);
        CHECK_THAT(to_text(check.findings.at(0)),
                   Contains(each.says) && Contains(each.remedy) && !Contains("leave a margin"));
        CHECK(name_of(check.outcomes.at(0).verdict) == "agrees");
    }
    CHECK(name_of(effect.verify("good_column").verdict) == "agrees");
    CHECK(name_of(effect.verify("good_angle").verdict) == "agrees");
}

TEST_CASE("rsqrt and log may err by Direct3D's 2^-21", "[verify][gpu][not_SwiftShader]") {
    // Vulkan's 2 and 3 ULP would keep each within its limit.
    const Effect effect(
        R"(VFX_EXPORT VFX_ACCURACY(5e-7f) float root(VFX_RANGE(1.01f, 1.1f) float x) { return rsqrt(x); }
VFX_EXPORT VFX_ACCURACY(4.5e-6f) float bits(VFX_RANGE(200, 250) float x) { return log2(x); })");
    CHECK(name_of(effect.verify("root").verdict) == "not portable");
    CHECK(name_of(effect.verify("bits").verdict) == "not portable");
}

TEST_CASE("a race names the buffer and both accesses", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(R"(VFX_COMPUTE(8) void smooth(VFX_THREAD_INDEX uint i, VFX_COUNT(8) RWBuffer<float2> heat) {
    const float2 left = heat[i > 0u ? i - 1u : 0u];
    heat[i] = 0.5f * left;
})"));
    CHECK_THAT(verdicts(box, "a.vfx.hpp --samples 10").run.out,
               Contains("a.vfx.hpp:4:") &&
                   Contains("thread 1 reads heat[0] here, which races with thread 0, which writes it at a.vfx.hpp:5:"));
}

} // namespace
} // namespace testing::fair_verdicts
