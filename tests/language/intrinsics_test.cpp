#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace language_rules_test {
namespace {

using testing::Effect;
using testing::Json;

/// A per-component expression of x, y and z, with four values of each and the four results.
struct Row {
    std::string expression;
    std::string arguments;
    std::string results;
};

std::string unpack(std::size_t row, const Row& each, const std::string& part, const std::string& type) {
    return fmt::format(
        "{{ const {0} x = a[{1}][0].{2}, y = a[{1}][1].{2}, z = a[{1}][2].{2}; r[{1}][{3}].{2} = {4}; }}\n", type, row,
        part, part.size() == 4 ? 0 : 1, each.expression);
}

/// Runs each row on a vector of four, and again on a scalar and a vector of three. One call serves all rows.
void expect_rows(const std::string& type, const std::string& result, const std::vector<Row>& rows, double tolerance) {
    std::string body;
    Json arguments = Json::array();
    Json results = Json::array();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        body += unpack(i, rows[i], "xyzw", type + "4") + unpack(i, rows[i], "x", type) +
                unpack(i, rows[i], "yzw", type + "3");
        Json operands = Json::parse("[" + rows[i].arguments + "]");
        while (operands.size() < 3) {
            operands.push_back({0, 0, 0, 0});
        }
        arguments.push_back(operands);
        results.push_back(Json::parse(fmt::format("[{0}, {0}]", rows[i].results)));
    }
    const Effect effect(fmt::format("using Results = array<array<{1}4, 2>, {2}>;\n"
                                    "VFX_EXPORT Results rows(array<array<{0}4, 3>, {2}> a) {{\n"
                                    "Results r{{}};\n{3}return r; }}",
                                    type, result, rows.size(), body));
    effect.expect("rows", "[" + arguments.dump() + "]", results.dump(), tolerance);
}

TEST_CASE("exact float intrinsics", "[language][gpu]") {
    const std::vector<Row> rows{
        {"abs(x)", "[-1.5, 0, 2, -8]", "[1.5, 0, 2, 8]"},
        {"sign(x)", "[-1.5, 0, 2, 0.25]", "[-1, 0, 1, 1]"},
        {"floor(x)", "[-1.5, -1, 0.75, 2.5]", "[-2, -1, 0, 2]"},
        {"ceil(x)", "[-1.5, -1, 0.25, 2.5]", "[-1, -1, 1, 3]"},
        {"trunc(x)", "[-1.5, -0.75, 0.75, 2.5]", "[-1, 0, 0, 2]"},
        {"round(x)", "[2.5, -2.5, 3.5, 0.75]", "[2, -2, 4, 1]"},
        {"frac(x)", "[-1.25, -1, 0.75, 2.5]", "[0.75, 0, 0.75, 0.5]"},
        {"saturate(x)", "[-1.5, 0.25, 1, 2]", "[0, 0.25, 1, 1]"},
        {"min(x, y)", "[-1, 2, 3, 0], [1, -2, 3, 5]", "[-1, -2, 3, 0]"},
        {"max(x, y)", "[-1, 2, 3, 0], [1, -2, 3, 5]", "[1, 2, 3, 5]"},
        {"clamp(x, y, z)", "[-3, 0.5, 9, 1], [-1, 0, 2, 4], [1, 1, 3, 4]", "[-1, 0.5, 3, 4]"},
        {"clamp(x, -1, 2.5)", "[-3, 0.5, 9, 1]", "[-1, 0.5, 2.5, 1]"},
        {"step(x, y)", "[1, 1, 1, -2], [1, 0.5, 2, -3]", "[1, 0, 1, 0]"},
        {"step(0.5f, x)", "[0.5, 0, 2, -3]", "[1, 0, 1, 0]"},
        {"lerp(x, y, z)", "[1, 1, 1, 1], [5, 5, 5, 5], [0.25, 1, 2, -1]", "[2, 5, 9, -3]"},
        {"lerp(2, 6, x)", "[0.25, 1, 2, -1]", "[3, 6, 10, -2]"},
        {"mad(x, y, z)", "[2, -1, 0, 0.5], [3, 4, 9, 3], [1, 1, 7, -2]", "[7, -3, 7, -0.5]"},
        {"fma(x, y, z)", "[2, -1, 0, 0.5], [3, 4, 9, 3], [1, 1, 7, -2]", "[7, -3, 7, -0.5]"},
        {"mul(2, x) + mul(x, 0.5f)", "[2, -1, 0, 4]", "[5, -2.5, 0, 10]"},
        {"fmod(x, y)", "[-1.5, 1.5, 5.5, -5.5], [1, -1, 2, -2]", "[-0.5, 0.5, 1.5, -1.5]"},
        {"select(x, y, z)", "[1, 0, -0.5, 0], [1, 2, 3, 4], [5, 6, 7, 8]", "[1, 6, 3, 8]"},
        {"select(x < 0, -1, y)", "[-1, 0, -0.5, 3], [1, 2, 3, 4]", "[-1, 2, -1, 4]"},
        {"[&] { auto w = y; return modf(x, w); }()", "[-1.25, 2.5, 3, 0.75]", "[-0.25, 0.5, 0, 0.75]"},
        {"[&] { auto w = y; modf(x, w); return w; }()", "[-1.25, 2.5, 3, 0.75]", "[-1, 2, 3, 0]"},
        {"[&] { auto e = y; return frexp(x, e); }()", "[8, -3, 0, 0.125]", "[0.5, -0.75, 0, 0.5]"},
        {"[&] { auto e = y; frexp(x, e); return e; }()", "[8, -3, 0, 0.125]", "[4, 2, 0, -2]"},
    };
    expect_rows("float", "float", rows, 0);
}

TEST_CASE("roots, exponentials and logarithms", "[language][gpu]") {
    const std::vector<Row> rows{
        {"sqrt(x)", "[2, 0, 0.25, 3]", "[1.41421356, 0, 0.5, 1.73205081]"},
        {"rsqrt(x)", "[2, 1, 0.5, 16]", "[0.70710678, 1, 1.41421356, 0.25]"},
        {"rcp(x)", "[3, -1, 0.75, 16]", "[0.33333333, -1, 1.33333333, 0.0625]"},
        {"exp(x)", "[0.5, 0, -1, -2]", "[1.64872127, 1, 0.36787944, 0.13533528]"},
        {"exp2(x)", "[0.5, 0, -1, -2.5]", "[1.41421356, 1, 0.5, 0.17677670]"},
        {"log(x)", "[2, 1, 0.5, 5]", "[0.69314718, 0, -0.69314718, 1.60943791]"},
        {"log2(x)", "[2, 1, 0.5, 3]", "[1, 0, -1, 1.58496250]"},
        {"log10(x)", "[10, 1, 0.5, 50]", "[1, 0, -0.30103000, 1.69897000]"},
        {"pow(x, y)", "[2, 0.5, 4, 3], [0.5, 2, -1, 0]", "[1.41421356, 0.25, 0.25, 1]"},
        {"ldexp(x, y)", "[0.75, -3, 0, 1], [1, -2, 5, 0.5]", "[1.5, -0.75, 0, 1.41421356]"},
        {"radians(x)", "[90, -45, 0, 1]", "[1.57079633, -0.78539816, 0, 0.01745329]"},
        {"degrees(x)", "[0.03125, -0.015625, 0, 0.01]", "[1.79049311, -0.89524655, 0, 0.57295780]"},
        {"smoothstep(x, y, z)", "[0, 1, 1, 2], [1, 3, 3, 6], [0.25, 0, 4, 4]", "[0.15625, 0, 1, 0.5]"},
        {"smoothstep(0, 2, x)", "[0.5, -1, 3, 1.5]", "[0.15625, 0, 1, 0.84375]"},
        {"sinh(x)", "[1, 0, -0.5, 0.25]", "[1.17520119, 0, -0.52109531, 0.25261232]"},
        {"cosh(x)", "[1, 0, -0.5, 0.25]", "[1.54308063, 1, 1.12762597, 1.03141310]"},
        {"tanh(x)", "[1, 0, -0.5, 0.25]", "[0.76159416, 0, -0.46211716, 0.24491866]"},
    };
    // Vulkan allows these about five units in the last place, and the results are below 2.
    expect_rows("float", "float", rows, 5 * 0x1p-23);
}

TEST_CASE("trigonometry", "[language][gpu]") {
    const std::vector<Row> rows{
        {"sin(x)", "[1, 0, -2, 3]", "[0.841471, 0, -0.909297, 0.141120]"},
        {"cos(x)", "[1, 0, -2, 3]", "[0.540302, 1, -0.416147, -0.989992]"},
        {"[&] { auto s = y, c = y; sincos(x, s, c); return s; }()", "[1, 0, -2, 3]",
         "[0.841471, 0, -0.909297, 0.14112]"},
        {"[&] { auto s = y, c = y; sincos(x, s, c); return c; }()", "[1, 0, -2, 3]",
         "[0.540302, 1, -0.416147, -0.98999]"},
        {"tan(x)", "[0.5, 0, -0.25, 3]", "[0.546302, 0, -0.255342, -0.142547]"},
        {"asin(x)", "[0.5, 0, -1, 0.75]", "[0.523599, 0, -1.570796, 0.848062]"},
        {"acos(x)", "[0.5, 0, 1, -0.25]", "[1.047198, 1.570796, 0, 1.823477]"},
        {"atan(x)", "[1, 0, -0.5, 10]", "[0.785398, 0, -0.463648, 1.471128]"},
        {"atan2(x, y)", "[1, 1, -1, -2], [2, -1, -2, 0]", "[0.463648, 2.356194, -2.677945, -1.570796]"},
    };
    // Vulkan's bound for sin and cos on [-pi, pi], and for the inverse functions (4096 units) on [1, 2].
    expect_rows("float", "float", rows, 0x1p-11);
}

TEST_CASE("signed integer intrinsics", "[language][gpu]") {
    const std::vector<Row> rows{
        {"abs(x)", "[-7, 0, 3, -2147483647]", "[7, 0, 3, 2147483647]"},
        {"sign(x)", "[-7, 0, 3, -2147483648]", "[-1, 0, 1, -1]"},
        {"min(x, y)", "[-1, 2, 3, 0], [1, -2, 3, 5]", "[-1, -2, 3, 0]"},
        {"max(x, y)", "[-1, 2, 3, 0], [1, -2, 3, 5]", "[1, 2, 3, 5]"},
        {"clamp(x, y, z)", "[-3, 0, 9, 1], [-1, -5, 2, 4], [1, 1, 3, 4]", "[-1, 0, 3, 4]"},
        {"mad(x, y, z)", "[2, -1, 0, 16777217], [3, 4, 9, 3], [1, 1, 7, -2]", "[7, -3, 7, 50331649]"},
        {"select(x, y, z)", "[1, 0, -5, 0], [1, 2, 3, 4], [5, 6, 7, 8]", "[1, 6, 3, 8]"},
        {"asint(countbits(x))", "[-1, 0, 7, -2147483648]", "[32, 0, 3, 1]"},
        {"asint(firstbithigh(x))", "[-1, 0, 9, -9]", "[-1, -1, 3, 3]"},
        {"asint(firstbitlow(x))", "[-8, 0, 9, -2147483648]", "[3, -1, 0, 31]"},
        {"asint(asfloat(x) * -2)", "[1065353216, -1073741824, 1056964608, 1077936128]",
         "[-1073741824, 1082130432, -1082130432, -1061158912]"},
    };
    expect_rows("int", "int", rows, 0);
}

TEST_CASE("unsigned integer intrinsics", "[language][gpu]") {
    const std::vector<Row> rows{
        {"abs(x)", "[4294967295, 0, 3, 2147483648]", "[4294967295, 0, 3, 2147483648]"},
        {"sign(x)", "[4294967295, 0, 3, 2147483648]", "[1, 0, 1, 1]"},
        {"min(x, y)", "[4294967295, 2, 3, 0], [1, 2147483648, 3, 5]", "[1, 2, 3, 0]"},
        {"max(x, y)", "[4294967295, 2, 3, 0], [1, 2147483648, 3, 5]", "[4294967295, 2147483648, 3, 5]"},
        {"clamp(x, 2u, 2147483649u)", "[4294967295, 0, 3, 2147483648]", "[2147483649, 2, 3, 2147483648]"},
        {"countbits(x)", "[4294967295, 0, 7, 2147483648]", "[32, 0, 3, 1]"},
        {"reversebits(x)", "[1, 0, 6, 4026531840]", "[2147483648, 0, 1610612736, 15]"},
        {"firstbithigh(x)", "[4294967295, 0, 1, 9]", "[31, 4294967295, 0, 3]"},
        {"firstbitlow(x)", "[12, 0, 1, 2147483648]", "[2, 4294967295, 0, 31]"},
        // 1, -2, the least subnormal half and the greatest half.
        {"asuint(f16tof32(x))", "[15360, 49152, 1, 31743]", "[1065353216, 3221225472, 864026624, 1199562752]"},
    };
    expect_rows("uint", "uint", rows, 0);
}

TEST_CASE("floats as bits and as halves", "[language][gpu]") {
    const std::vector<Row> rows{
        {"asuint(x)", "[1, -2, 0, 0.5]", "[1065353216, 3221225472, 0, 1056964608]"},
        {"f32tof16(x)", "[1, -2, 0, 65504]", "[15360, 49152, 0, 31743]"},
        // Two ties, an overflow and a subnormal.
        {"f32tof16(x)", "[1.00048828125, 1.00146484375, 70000, 1.1920929e-7]", "[15360, 15362, 31744, 2]"},
    };
    expect_rows("float", "uint", rows, 0);
}

TEST_CASE("tests of finite values and of components", "[language][gpu]") {
    const Effect effect(R"(
VFX_EXPORT array<bool4, 3> classify(float4 v) {
    return {bool4(isnan(v.x), isnan(v.yzw)), bool4(isinf(v.x), isinf(v.yzw)), bool4(isfinite(v.x), isfinite(v.yzw))};
}
VFX_EXPORT array<bool4, 2> reduce(bool4 b, float3 f, int2 i, float s) {
    return {bool4(any(b), any(f), any(i), any(s)), bool4(all(b), all(f), all(i), all(s))};
})");
    effect.expect("classify", "[[3e38, 0, -1, -3e38]]",
                  "[[false, false, false, false], [false, false, false, false], [true, true, true, true]]");
    effect.expect_all("reduce", Json::parse(R"([[[false, false, false, true], [0, 0, 0.5], [0, -1], 0],
                                                [[true, true, true, true], [1, -1, 0.5], [2, -1], 0.25],
                                                [[false, false, false, false], [0, 0, 0], [0, 0], 0]])"),
                      Json::parse(R"([[[true, true, true, false], [false, false, false, false]],
                                      [[true, true, true, true], [true, true, true, true]],
                                      [[false, false, false, false], [false, false, false, false]]])"));
}

TEST_CASE("infinities and NaNs are told apart, with a warning", "[language][gpu]") {
    const testing::Sandbox box;
    box.write("a.vfx.hpp", testing::effect_source(
                               "VFX_EXPORT int4 kind(float4 v) { return isnan(v) + 2 * isinf(v) + 4 * isfinite(v); }"));
    box.write("cases.json", R"([[["nan", "inf", "-inf", 1]]])");
    const std::string target = GENERATE("source", "cpp", "glsl", "hlsl", "msl");
    const testing::Run run = box.run("vfxgen eval a.vfx.hpp --function kind --input cases.json --target " + target);
    CHECK(run.out == "[[1, 2, 2, 4]]\n");
    CHECK_THAT(run.err, Catch::Contains("warning: a value is infinite or NaN"));
}

TEST_CASE("functions of whole vectors", "[language][gpu]") {
    const Effect effect(R"(
VFX_EXPORT array<float4, 5> products(float4 a, float4 b, int3 i) {
    return {float4(dot(a.x, b.x), dot(a.xy, b.xy), dot(a.xyz, b.xyz), mul(a, b)),
            float4(cross(a.xyz, b.xyz), dot(i, i.zxy)), dst(a, b),
            float4(faceforward(a.xyz, b.xyz, a.xyz), faceforward(a.x, b.x, a.x)), faceforward(a, -b, a)};
}
VFX_EXPORT array<float4, 4> lengths(float4 a, float4 b) {
    return {float4(length(a.x), length(a.xy), length(a.xyz), length(a)),
            float4(distance(b.x, a.x), distance(b.xy, a.xy), distance(b.xyz, a.xyz), distance(b, a)),
            float4(normalize(a.x), normalize(a.xyz)), normalize(a)};
}
VFX_EXPORT array<float3, 4> rays(float3 i, float3 n) {
    return {reflect(i, n), refract(i, n, 0.75f), refract(i, n, 2), float3(reflect(i.xy, n.xy), 0)};
}
VFX_EXPORT array<float4, 3> lighting(float3 v) {
    return {lit(v.x, v.y, v.z), lit(-v.x, v.y, v.z), lit(v.x, -v.y, v.z)};
})");
    effect.expect("products", "[[1, 2, 3, 4], [5, 6, 7, 8], [-1, 2, 3]]",
                  "[[5, 17, 38, 70], [-4, 8, -4, 1], [1, 12, 3, 8], [-1, -2, -3, -1], [1, 2, 3, 4]]");
    const double five_last_places = 5 * 0x1p-23;
    effect.expect("lengths", "[[-0.03, 0.04, 0.12, 0.84], [0.03, 0.12, 0.36, -0.84]]",
                  R"([[0.03, 0.05, 0.13, 0.85], [0.06, 0.1, 0.26, 1.7], [-1, -0.23076923, 0.30769231, 0.92307692],
                      [-0.03529412, 0.04705882, 0.14117647, 0.98823529]])",
                  five_last_places);
    effect.expect("rays", "[[0.8, -0.6, 0], [0, 1, 0]]", "[[0.8, 0.6, 0], [0.6, -0.8, 0], [0, 0, 0], [0.8, 0.6, 0]]",
                  five_last_places);
    effect.expect("lighting", "[[0.75, 0.5, 2]]", "[[1, 0.75, 0.25, 1], [1, 0, 0, 1], [1, 0.75, 0, 1]]",
                  five_last_places);
}

TEST_CASE("intrinsics agree over their domains", "[language][gpu]") {
    Effect(R"(
VFX_EXPORT array<float2, 12> pieces(VFX_RANGE(-50, 50) float2 x, VFX_RANGE(1, 4) float2 y, float2 t) {
    return {abs(x), sign(x), floor(x), ceil(x), trunc(x), round(x), frac(x), saturate(x), min(x, y), max(x, y),
            clamp(x, t, y), step(x, y)};
}
VFX_EXPORT array<float2, 10> blends(VFX_RANGE(-50, 50) float2 x, VFX_RANGE(2, 4) float2 y, float2 t) {
    float2 whole, exponent;
    const float2 fraction = modf(x, whole), mantissa = frexp(y, exponent);
    return {lerp(x, y, t), mad(x, y, t), smoothstep(t, y, x), fmod(x, y), radians(x), degrees(x), fraction, whole,
            mantissa, exponent};
}
VFX_EXPORT array<float2, 13> powers(VFX_RANGE(0.01, 100) float2 x, VFX_RANGE(-4, 4) float2 y) {
    return {sqrt(x), rsqrt(x), rcp(x), log(x), log2(x), log10(x), exp(y), exp2(y), pow(x, y), ldexp(x, y), sinh(y),
            cosh(y), tanh(y)};
}
VFX_EXPORT array<float2, 7> angles(VFX_RANGE(-3.14, 3.14) float2 a, float2 t, VFX_UNIT float2 d) {
    return {sin(a), cos(a), tan(t), asin(t), acos(t), atan(a), float2(atan2(d.y, d.x))};
}
VFX_EXPORT array<float3, 6> geometry(VFX_UNIT float3 i, VFX_UNIT float3 n, float3 p) {
    return {cross(i, p), float3(dot(i, p), length(p), distance(i, p)), normalize(p + 2 * n), reflect(i, n),
            refract(i, n, 0.75f), faceforward(n, i, p)};
}
VFX_EXPORT array<uint2, 8> bits(VFX_RANGE(0, 4294967295u) uint2 u, VFX_RANGE(-2000000000, 2000000000) int2 i,
                                VFX_RANGE(-70000, 70000) float2 f, VFX_RANGE(0, 31743) uint2 h) {
    return {countbits(u), reversebits(u), firstbitlow(u), firstbithigh(u), firstbithigh(i), asuint(abs(i) * sign(i)),
            f32tof16(f), asuint(f16tof32(h))};
})")
        .expect_agreement();
}

TEST_CASE("the intrinsics on bytes give HLSL's results", "[language][gpu]") {
    const testing::Effect effect(R"(
        VFX_EXPORT uint4 sums(uint reference, uint2 source) { return msad4(reference, source, uint4(1, 2, 3, 4)); }
        VFX_EXPORT int4 bytes(float4 color) { return D3DCOLORtoUBYTE4(color / 255.0f); })");
    // The figures of Microsoft's reference: 0xA100B2C3 along 0xD7B0C372 and 0x4F57C2A3.
    effect.expect("sums", "[2701177539, [3618685810, 1331151523]]", "[153, 6, 92, 113]");
    effect.expect("bytes", "[[1, 127, 254, 255]]", "[254, 127, 1, 255]");
}

} // namespace
} // namespace language_rules_test
