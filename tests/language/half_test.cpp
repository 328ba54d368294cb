// `half`: what each target makes of it, and what the model says of it.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::halves {
namespace {

using Catch::Contains;

/// The body starts on line 4.
std::string with_half(const std::string& body) { return "#include <vfx/half.hpp>\n" + body; }

TEST_CASE("a half has its own word in each target, and follows from the operands", "[half][gpu]") {
    const Effect effect(with_half(R"(struct Tone { half3 color; float wide; };
VFX_EXPORT half3 shade(VFX_RANGE(0, 1) half3 a, VFX_RANGE(0, 1) Tone tone) {
    const auto mixed = lerp(a, tone.color, 0.25f) * 0.1f;
    const float3 large = float3(a) * 1000.0f;
    const float3 by_constant = a * 1e5f;
    return mixed * half(tone.wide) + half3(large * 1e-4f + by_constant * 1e-6f);
})"));
    CHECK_THAT(effect.generated("test.hlsl"),
               Contains("min16float3 shade(min16float3 a, Tone tone)") && Contains("min16float3 mixed =") &&
                   Contains("float3 large = float3(a) * 1000.0f") && Contains("float3(a) * 100000.0f"));
    CHECK_THAT(effect.generated("test.metal"),
               Contains("half3 color;") && Contains("* half(0.1)") && Contains("mixed * half(tone.wide)"));
    for (const char* file : {"test.glsl", "test.gl330.glsl", "test.es300.glsl"}) {
        CHECK_THAT(effect.generated(file), Contains("mediump vec3 shade(mediump vec3 a, Tone tone)") &&
                                               Contains("vfx_float3(a) * 1000.0") &&
                                               Contains("mixed * vfx_half(tone.wide)"));
    }
    CHECK_THAT(effect.generated("test.gen.hpp"),
               Contains("#include <vfx/half.hpp>") && Contains("const half3 mixed") && Contains("half(tone.wide)"));
    effect.expect("shade", R"([[1, 0.5, 0], {"color": [0, 0.5, 1], "wide": 1}])", "[0.275, 0.15, 0.025]", 1e-3);
    effect.expect_agreement();
}

TEST_CASE("halves and floats meet in references, arrays, tables, lambdas and conversions to integers", "[half][gpu]") {
    const Effect effect(with_half(R"(struct Stop { half at; half3 color; };
constexpr array<Stop, 2> stops{{{0.1f, half3(1, 0, 0)}, {0.9f, half3(0, 0.3f, 1)}}};
void halve(half& h, float& f) { h *= 0.5f; f *= 0.5f; }
VFX_EXPORT float swapped(float f, half h) { halve(f, h); return f + 2.0f * h; }
VFX_EXPORT half3 table(VFX_RANGE(0, 1) int i, VFX_RANGE(0, 1) array<half, 2> weights) { return stops[i].color * weights[i] * stops[1 - i].at; }
VFX_EXPORT half circle(half angle) { half sine, cosine; sincos(angle, sine, cosine); return [&](half k) { return k * cosine + sine; }(0.5f); }
VFX_EXPORT int counted(VFX_RANGE(0, 200) int n) { const half h = half(n); return int(h) * 1000; }
VFX_EXPORT float2 turned(half2 v, half c) { return mul(float2x2(c, 0.5f, 0.25f, c), v * 100.0f) * 1000.0f; }
VFX_EXPORT void changed(Stop& stop) { stop.color.zx = half2(stop.at, 0.5f); })"));
    effect.expect("swapped", "[1, 0.5]", "1");
    effect.expect("counted", "[200]", "200000");
    effect.expect("turned", "[[1, 0], 1]", "[100000, 25000]");
    effect.expect_agreement();
}

TEST_CASE("the model gives a half its rounding, its range and its flushing", "[half][gpu]") {
    const Effect effect(with_half(R"(VFX_EXPORT half scroll(VFX_RANGE(0, 1) half u, VFX_RANGE(0, 2000) half time) {
    return frac(u + time);
}
VFX_EXPORT half far_away(VFX_RANGE(0, 300) half3 v) { return length(v); }
VFX_EXPORT float faint(VFX_RANGE(0.001f, 0.005f) half x) { const half square = x * x; return square; }
VFX_EXPORT half wrapped(VFX_RANGE(0, 1) half u, VFX_RANGE(0, 2000) float time) { return u + half(frac(time)); })"));
    const vfxgen::verify::Check scroll = effect.verify("scroll");
    REQUIRE(name_of(scroll.verdict) == "not portable");
    CHECK(scroll.findings[0].line == 5);
    CHECK_THAT(scroll.findings[0].message,
               Contains("`time` in half is off by 0.5 once it passes 1024, which spoils `frac(u + time)`"));
    CHECK_THAT(effect.verify("far_away").findings.at(0).message, Contains("too large for a half"));
    CHECK_THAT(effect.verify("faint").findings.at(0).message, Contains("`x * x` in half may become 0"));
    CHECK(name_of(effect.verify("wrapped").verdict) == "agrees");
}

const char* const scrolling =
    R"(VFX_FRAGMENT half4 frag(Screen pixel, Camera camera, VFX_TEXTURE(smoke_flipbook) Texture2D map) {
    const COORDINATE uv = pixel.uv + camera.time * float2(0.25f, 0.0f);
    const float4 texel = map.sample(uv);
    const float alpha = texel.a * 0.5f;
    const float huge = 1e6f * alpha;
    return half4(texel.rgb, huge * 1e-6f);
})";

TEST_CASE("a scrolling UV in half fails at its line", "[half][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(with_half(screen_stage() + scrolling)));
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 500 -DCOORDINATE=half2");
    CHECK(found.failures == "frag");
    CHECK(found.checks[1]["findings"][0]["line"] == 10);
    CHECK_THAT(found.run.out, Contains("in half is off by 0.12 once it passes 256"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 500 -DCOORDINATE=float2 --targets glsl").failures.empty());
}

TEST_CASE("verify --suggest-half lists what can be half together, and the advice passes",
          "[half][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(with_half(screen_stage() + scrolling)));
    const std::string arguments = "a.vfx.hpp --samples 500 -DCOORDINATE=float2 --targets msl --function frag";
    const Verdicts found = verdicts(box, arguments + " --suggest-half");
    std::set<std::string> lines;
    for (const Json& each : found.checks[0]["could_be_half"]) {
        lines.insert(each["line"].dump() + " " + each["details"]["name"].get<std::string>());
    }
    lines.erase("4 uv");
    CHECK(lines == std::set<std::string>{"11 texel", "12 alpha"});
    CHECK_THAT(found.run.out, Contains("a.vfx.hpp:11:18: note: 'texel' could be half4"));
    box.edit("a.vfx.hpp", "float4 texel", "half4 texel");
    box.edit("a.vfx.hpp", "float alpha", "half alpha");
    CHECK(verdicts(box, arguments).failures.empty());

    box.write("b.vfx.hpp", effect_source("VFX_EXPORT float f(float x) { return x; }"));
    CHECK(box.run("vfxgen verify b.vfx.hpp --suggest-half").status == 2);
}

TEST_CASE("blocks and buffers store a half in 32 bits", "[half][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(with_half(
                  R"(struct Params { VFX_RANGE(0, 1) half3 tint = half3(0.5f); half gain = 1; array<half2, 40> ramp; };
struct Spark { half4 color; float age; half size; };
VFX_COMPUTE(8) void fade(VFX_THREAD_INDEX uint i, Params params, VFX_COUNT(8) RWBuffer<Spark> sparks, VFX_COUNT(8) RWBuffer<half2> out) {
    Spark spark = sparks[i];
    spark.color.rgb *= params.tint * params.gain;
    sparks[i] = spark;
    sparks[i].size += 0.25f;
    out[i] = params.ramp[i] * spark.size;
})")));
    CHECK(verdicts(box, "a.vfx.hpp --samples 500").failures.empty());
    box.must("vfxgen gen a.vfx.hpp -o out");
    const Json resources = Json::parse(box.read("out/a.json"))["pipeline"]["resources"];
    CHECK(resources[0]["members"][1]["offset"] == 12);
    CHECK(resources[0]["members"][1]["precision"] == "half");
    CHECK(resources[1]["members"][2]["offset"] == 20);
}

TEST_CASE("a port that computes in half what the source has in float differs", "[half][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_EXPORT float3 f(float3 v) { return v * v; }"));
    box.write("port.metal", "#include <metal_stdlib>\nusing namespace metal;\nfloat3 f(float3 v) { half3 h = half3(v); "
                            "h *= h; return float3(h); }\n");
    CHECK(verdicts(box, "a.vfx.hpp --samples 100 --against port.metal").failures == "f:msl");
    box.edit("port.metal", "half3(v)", "v");
    CHECK_THAT(verdicts(box, "a.vfx.hpp --samples 100 --against port.metal").run.out, Contains("does not compile"));
}

TEST_CASE("a program with a half of its own still works, and Unity gets its own word", "[half]") {
    const Sandbox box;
    box.write(
        "own.vfx.hpp",
        effect_source("using half = float;\nstruct half3 { half x; };\nVFX_EXPORT half f(half3 v) { return v.x; }"));
    box.must("vfxgen gen own.vfx.hpp \"$PROJECT/examples/lit.vfx.hpp\" -o out --targets hlsl,unity");
    CHECK_THAT(box.read("out/own.hlsl"), !Contains("min16float"));
    CHECK_THAT(box.read("out/lit.unity.hlsl"),
               Contains("half4 v_color") && Contains("half4 albedo") && !Contains("min16float"));
}

} // namespace
} // namespace testing::halves
