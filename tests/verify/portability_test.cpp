// Which functions the error model rejects, and what it says about them.
#include "support/effect.hpp"
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::portability {
namespace {

using Catch::Contains;

struct Rejection {
    std::string function;
    unsigned line;
    std::string says;
    std::string input;
    std::string remedy;
};

constexpr const char* unsound = R"(VFX_EXPORT float3 random3(VFX_RANGE(0, 1) float2 uv) {
    const float3 k = float3(158.321f, 456.298f, 725.681f);
    const float3 seed = uv.x + float3(0.3f, 0.6f, 0.9f) + uv.y * float3(2.3f, 3.1f, 9.7f);
    const float n = dot(seed * float3(138.215f, 547.756f, 318.269f), float3(167.214f, 531.148f, 671.248f));
    const float3 wave = sin(n * k);
    return frac(wave * k);
}
VFX_EXPORT float power(float x) {
    const float raised = pow(2.0f * x, 4.0f);
    return raised + 1.0f;
}
VFX_EXPORT float cancel(float x) {
    const float big = x + 1e7f;
    const float small = big - 1e7f;
    return small * 0.5f;
}
VFX_EXPORT float small_hash(float x) { return frac(sin(x) * 43758.5f); }
VFX_EXPORT float sinc(VFX_RANGE(0.001f, 0.01f) float x) { return sin(x) / x; }
VFX_EXPORT float slope(VFX_RANGE(1.5f, 1.56f) float x) { return tan(x); }
VFX_EXPORT float squash(VFX_RANGE(0, 100) float x) { return tanh(x); }
VFX_EXPORT float3 direction(float3 v) { return normalize(v); }
VFX_EXPORT float tenth(float x) { return x > 0.8f ? frac(sin(x) * 43758.5f) : x; })";

void expect_rejection(const vfxgen::verify::Check& check, const Rejection& expected) {
    INFO(expected.function);
    REQUIRE(name_of(check.verdict) == "not portable");
    const vfxgen::verify::Finding& finding = check.findings.at(0);
    const std::map<std::string, std::string> details(finding.details.begin(), finding.details.end());
    CHECK(finding.line == expected.line);
    CHECK_THAT(finding.message, Contains(expected.says));
    CHECK_THAT(details.at("input"), Catch::StartsWith(expected.input));
    CHECK_THAT(details.at("remedy"), Contains(expected.remedy));
}

TEST_CASE("unsound code is not portable, with its line, operation, input and remedy", "[verify][gpu]") {
    const std::vector<Rejection> expected{
        {"random3", 7, "the argument of sin", "uv = [0.0, 0.0]", "integer hashes"},
        {"power", 11, "pow(-2, 4) is undefined", "x = -1.0", "keep the base above 0"},
        {"cancel", 16, "nearly equal numbers cancel", "x = ", "rearrange the formula"},
        {"small_hash", 19, "keeps the low digits", "x = ", "integer hashes"},
        {"sinc", 20, "sin may be off by 0.0008", "x = 0.001", "use a series"},
        {"slope", 21, "tan as sin / cos", "x = 1.5", "away from right angles"},
        {"squash", 22, "tanh from exp", "x = ", "tanh(clamp("},
        {"direction", 23, "normalize of a vector of length 0", "v = [0.0, 0.0, 0.0]", "VFX_UNIT"},
        {"tenth", 24, "keeps the low digits", "x = ", "VFX_ACCEPT"},
    };
    const Effect effect(unsound);
    for (const Rejection& each : expected) {
        expect_rejection(effect.verify(each.function), each);
    }
}

TEST_CASE("code that is not portable fails the run", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(unsound));
    const Verdicts found =
        verdicts(box, "a.vfx.hpp --samples 200 --function random3 --function power --function cancel");
    CHECK(found.run.status == 1);
    CHECK(found.failures == "random3 power cancel");
    CHECK_THAT(found.run.out, Catch::StartsWith("a.vfx.hpp:7:25: error: 'random3' is not portable"));
}

constexpr const char* sound = R"(
VFX_EXPORT float near_zero(float3 a, float3 b) { return dot(a, b); }
VFX_EXPORT float zero_on_paper(float3 a, float3 b) { return dot(cross(a, b), a); }
VFX_EXPORT float cell(VFX_RANGE(0, 10) float x) { return floor(x * 3.3f); }
VFX_EXPORT float threshold(float x) { return sin(x) > 0.5f ? 1.0f : 0.0f; }
VFX_EXPORT float wave(VFX_RANGE(-20, 20) float angle) { return sin(angle); }
VFX_EXPORT float remedied(VFX_RANGE(-100, 100) float x) { return tanh(clamp(x, -10.0f, 10.0f)); })";

TEST_CASE("sound code agrees, and its samples at a threshold are counted", "[verify][gpu]") {
    const Effect effect(sound);
    effect.expect_agreement();
    const vfxgen::verify::Check check = effect.verify("threshold", {4000});
    CHECK(check.threshold_samples > 0);
    CHECK(check.threshold_samples < 40);
    const vfxgen::verify::Report report{1, 4000, {{"device", {check}}}};
    CHECK_THAT(to_text(report, false),
               Contains("agrees (" + std::to_string(check.threshold_samples) + " of 4000 at a threshold)"));
}

TEST_CASE("sound code agrees for 20 seeds", "[.][long][verify][gpu]") {
    const Effect effect(sound);
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        effect.expect_agreement({.seed = seed});
    }
}

TEST_CASE("VFX_ACCURACY moves the limit either way, but never excuses a domain error", "[verify][gpu]") {
    const Effect effect(R"(
VFX_EXPORT VFX_ACCURACY(0.0001f) float tight(float x) { return sin(x); }
VFX_EXPORT float usual(float x) { return (x + 1e6f) - 1e6f; }
VFX_EXPORT VFX_ACCURACY(0.5f) float loose(float x) { return (x + 1e6f) - 1e6f; }
VFX_EXPORT VFX_ACCURACY(1000.0f) float undefined(float x) { return sqrt(x); })");
    const vfxgen::verify::Check tight = effect.verify("tight");
    REQUIRE(name_of(tight.verdict) == "not portable");
    CHECK_THAT(to_text(tight.findings.at(0)), Contains("the limit is 0.0001"));
    CHECK(name_of(effect.verify("usual").verdict) == "not portable");
    CHECK(name_of(effect.verify("loose").verdict) == "agrees");
    CHECK(name_of(effect.verify("undefined").verdict) == "not portable");
}

TEST_CASE("branches that no sample reached are named", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(VFX_EXPORT float rare(VFX_RANGE(0, TOP) float x, VFX_RANGE(0, TOP) int n) {
    if (x > 5.0f) { return 1.0f; }
    for (int i = 5; i < n; ++i) { x += 1.0f; }
    switch (n) { case 7: return 2.0f; default: return x; }
})"));
    const Verdicts narrow = verdicts(box, "a.vfx.hpp -DTOP=1 --samples 500 --targets glsl");
    CHECK(narrow.run.status == 0);
    CHECK(narrow.checks[0]["unreached"].size() == 3);
    CHECK_THAT(narrow.run.out, Contains("a.vfx.hpp:4:5: note: no sample of 'rare' made this condition true") &&
                                   Contains("a.vfx.hpp:5:5: note: no sample of 'rare' entered this loop") &&
                                   Contains("reached case 7 of this switch"));
    CHECK(verdicts(box, "a.vfx.hpp -DTOP=9 --samples 500 --targets glsl").checks[0]["unreached"].empty());
}

} // namespace
} // namespace testing::portability
