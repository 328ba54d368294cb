// What is not portable is still compared, and VFX_ACCEPT turns its risks into notes.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::acceptance {
namespace {

using Catch::Contains;

/// Simplex noise in a plane, on the usual polynomial permutation modulo 289. The same text is C++ and HLSL.
std::string simplex(const std::string& markers, const std::string& range, const std::string& factor) {
    return fmt::format(R"(float3 wrap289(float3 x) {{ return x - floor(x * (1.0f / 289.0f)) * 289.0f; }}
float3 shuffle(float3 x) {{ return wrap289((x * 34.0f + 1.0f) * x); }}
{0} float simplex({1} float2 p) {{
    const float2 cell = floor(p + (p.x + p.y) * 0.3660254f);
    const float2 a = p - cell + (cell.x + cell.y) * 0.21132487f;
    const float lower = a.x > a.y ? 1.0f : 0.0f;
    const float2 b = a - float2(lower, 1.0f - lower) + 0.21132487f;
    const float2 c = a - 0.57735026f;
    const float3 key = shuffle(shuffle(wrap289(cell.y + float3(0.0f, 1.0f - lower, 1.0f))) + cell.x + float3(0.0f, lower, 1.0f));
    const float3 row = floor(key * (1.0f / 7.0f));
    const float3 slope_x = (key - 7.0f * row) / 3.0f - 1.0f;
    const float3 slope_y = row / 20.5f - 1.0f;
    float3 weight = max(0.5f - float3(dot(a, a), dot(b, b), dot(c, c)), 0.0f);
    weight *= weight;
    return {2} * dot(weight * weight, slope_x * float3(a.x, b.x, c.x) + slope_y * float3(a.y, b.y, c.y));
}}
)",
                       markers, range, factor);
}

std::string simplex_source(const std::string& markers) {
    return effect_source(simplex("VFX_EXPORT " + markers, "VFX_RANGE(-50, 50)", "70.0f"));
}

TEST_CASE("what is not portable is still compared, and can differ as well", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", simplex_source(""));
    const Verdicts own = verdicts(box, "a.vfx.hpp --samples 1000");
    CHECK(own.failures == "simplex");
    CHECK(own.checks[0]["targets"]["msl"]["verdict"] == "agrees");
    CHECK(own.checks[0]["findings"][0]["line"] == 12);
    CHECK_THAT(own.run.out, Contains("floor is given a quotient of whole numbers") && Contains("gradient_noise"));

    box.write("port.hlsl", simplex("", "", "70.7f"));
    const Verdicts port = verdicts(box, "a.vfx.hpp --samples 1000 --against port.hlsl");
    CHECK(port.checks[0]["verdict"] == "differs");
    CHECK(port.checks[0]["portable"] == false);
    CHECK_THAT(port.run.out, Contains("'simplex' is not portable") && Contains("HLSL differs") &&
                                 Contains("differs (and is not portable)"));
}

TEST_CASE("accepted noise passes, and fails against a port that is 1% off", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", simplex_source(R"(VFX_ACCEPT("any <gradient> is \"fine\""))"));
    const Verdicts own = verdicts(box, "a.vfx.hpp --samples 1000 --junit a.xml");
    CHECK(own.failures.empty());
    CHECK(own.checks[0]["portable"] == false);
    CHECK(own.checks[0]["accepted"] ==
          Json::parse(R"([{"function": "simplex", "reason": "any <gradient> is \"fine\""}])"));
    CHECK_THAT(own.run.out,
               Contains(R"('simplex' says: "any <gradient> is "fine"")") && Contains("agrees (risk accepted"));
    CHECK_THAT(box.read("a.xml"), Contains("any &lt;gradient&gt; is &quot;fine&quot;"));
    box.write("port.hlsl", simplex("", "", "70.0f"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 1000 --against port.hlsl").failures.empty());
    box.write("port.hlsl", simplex("", "", "70.7f"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 1000 --against port.hlsl").failures == "simplex:hlsl");
}

TEST_CASE("VFX_ACCEPT covers a function for its callers, but not their own risks, and nothing that could crash",
          "[verify][gpu]") {
    const Effect effect(R"(VFX_ACCEPT("only for grain") float grain(float x) { return frac(sin(x) * 43758.5f); }
VFX_ACCEPT("rare") float root(float x) { return sqrt(x + 0.9f); }
VFX_EXPORT float caller(float x) { return x > 0.5f ? grain(x * 1.7f + 0.3f) : x; }
VFX_EXPORT float own_risk(float x) { return grain(x) + ((x + 1e7f) - 1e7f); }
VFX_EXPORT float bad_argument(float x) { return root(abs((x + 1e7f) - 1e7f)); }
VFX_EXPORT float undefined(float x) { return 2.0f * root(x); }
VFX_EXPORT float own_fault(float x) { return root(x) * log(x + 0.5f); }
VFX_EXPORT VFX_ACCEPT("no") int divides(int n) { return 6 / n; }
VFX_EXPORT VFX_ACCEPT("no") float indexes(VFX_RANGE(0, 3) int i) { const array<float, 3> a{1.0f, 2.0f, 3.0f}; return a[i]; }
VFX_EXPORT VFX_ACCEPT("no") float hangs(float x) { while (x < 0.5f) { x *= 0.5f; } return x; }
VFX_EXPORT float all_grain(VFX_RANGE(1, 2) float x) { return grain(x); })");
    for (const auto& [function, reason] : {std::pair("caller", "only for grain"), {"undefined", "rare"}}) {
        const vfxgen::verify::Check check = effect.verify(function);
        CHECK(name_of(check.verdict) == "agrees");
        CHECK(check.accepted.at(0).reason == reason);
        CHECK_FALSE(check.is_thin);
    }
    for (const auto& [function, says] : {std::pair("own_risk", "cancel"),
                                         {"bad_argument", "cancel"},
                                         {"own_fault", "log("},
                                         {"divides", "integer division by zero"},
                                         {"indexes", "out of bounds"},
                                         {"hangs", "does not end"}}) {
        INFO(function);
        const vfxgen::verify::Check check = effect.verify(function, {200});
        REQUIRE(name_of(check.verdict) == "not portable");
        CHECK_THAT(check.findings.at(0).message, Contains(says));
        CHECK(name_of(check.outcomes.at(0).verdict) == "agrees");
    }
    const vfxgen::verify::Check thin = effect.verify("all_grain");
    CHECK(thin.is_thin);
    CHECK_THAT(thin.notes.back().message, Contains("too little of 'all_grain' was compared"));
}

TEST_CASE("an accepted vertex stage does not fail the picture, and a stage with a hazard is compared elsewhere",
          "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(struct Particle { VFX_STREAM(Position) float3 position; };
struct Pixel { VFX_POSITION float4 position; };
struct Params { VFX_RANGE(0, 9) int steps = 4; };
VFX_ACCEPT("jitter") VFX_VERTEX Pixel vert(Particle p, Camera camera) {
    return {to_clip(camera, p.position + frac(sin(p.position * 12.9f) * 43758.5f))};
}
VFX_FRAGMENT float4 frag(Pixel pixel, Params params) { return float4(float(int(pixel.position.x) / (params.steps + LEAST))); })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 500 -DLEAST=1").failures.empty());
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 500 -DLEAST=0 --function frag");
    CHECK(found.failures == "frag");
    CHECK(found.checks[0]["uncompared_samples"] > 0);
    CHECK(found.checks[0]["targets"]["glsl"]["verdict"] == "agrees");
}

TEST_CASE("VFX_ACCEPT needs a reason and a function, and its text stays text", "[verify][gpu][not_SwiftShader]") {
    CHECK_THAT(refusal_of(R"(VFX_EXPORT VFX_ACCEPT(" ") float f(float x) { return x; })"),
               Contains("VFX_ACCEPT needs a reason"));
    CHECK_THAT(refusal_of(R"(VFX_EXPORT float f(VFX_ACCEPT("why") float x) { return x; })"),
               Contains("belongs on a function or stage"));
    const Effect effect(R"(VFX_EXPORT VFX_ACCEPT("a\\\n\") é ?\?/") float f(float x) { return x; })");
    CHECK_THAT(effect.generated("test.gen.hpp"), Contains(R"(VFX_ACCEPT("a\\\n\") é ?\?/"))"));
    effect.expect_agreement({100});
}

} // namespace
} // namespace testing::acceptance
