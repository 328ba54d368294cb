// Edited and hand-written shaders: what is caught, and what is rightly let through.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::differences {
namespace {

using Catch::Contains;

TEST_CASE("an edit that moves a multiply-add by 1e-5 is caught in each language", "[verify][gpu]") {
    const Sandbox box;
    // The accuracy says what GPUs may do to the function. It gives generated text no room.
    box.write("a.vfx.hpp", effect_source(R"(VFX_EXPORT float plain(float a, float b) { return a * b + 0.75f; }
VFX_EXPORT VFX_ACCURACY(1.0f) float loose(float a, float b) { return a * b + 0.375f; }
VFX_EXPORT float untouched(float a, float b) { return a * b + 0.125f; })"));
    box.must("vfxgen gen a.vfx.hpp -o out");
    for (const char* file : {"out/a.hlsl", "out/a.glsl", "out/a.metal", "out/a.gen.hpp"}) {
        box.edit(file, "0.75", "0.75001");
        box.edit(file, "0.375", "0.37501");
    }
    CHECK(verdicts(box, "a.vfx.hpp --generated out --samples 100").failures ==
          "plain:hlsl plain:glsl plain:msl plain:cpp loose:hlsl loose:glsl loose:msl loose:cpp");
}

TEST_CASE("a wide tolerance never turns into a pass", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(VFX_EXPORT float speckle(float x) { return frac(sin(x) * 43758.5f); }
VFX_EXPORT float2 beside(float x) { return float2(1e6f * x, 0.0f); }
VFX_EXPORT void second(float x, float& big, float& low) { big = 1e6f * x; low = frac(sin(x) * 43758.5f); }
VFX_EXPORT float cell(VFX_RANGE(0, 10) float x) { return floor(x * 3.3f); }
VFX_EXPORT float edge(float x) { return x >= 0.5f ? 1.0f : 0.0f; })"));
    box.write("port.glsl", R"(float speckle(float x) { return fract(sin(x) * 43758.5); }
vec2 beside(float x) { return vec2(1e6 * x, 1e-6); }
void second(float x, inout float big, inout float low) { big = 1e6 * x; low = 0.5; }
float cell(float x) { return floor(x * 3.3 + 0.01); }
float edge(float x) { return x > 0.5 ? 1.0 : 0.0; })");
    CHECK(verdicts(box, "a.vfx.hpp --against port.glsl --samples 2000").failures ==
          "speckle beside:glsl second cell:glsl edge:glsl");
}

TEST_CASE("a failing input is shrunk to simple numbers that still fail", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source("VFX_EXPORT float f(VFX_RANGE(0, 100) float x, float3 v) { return x + v.y; }"));
    box.write("port.glsl", "float f(float x, vec3 v) { return x > 36.5 && x < 37.5 ? 0.0 : x + v.y; }");
    const Verdicts found = verdicts(box, "a.vfx.hpp --against port.glsl --samples 2000");
    REQUIRE(found.failures == "f:glsl");
    const Json& details = found.checks[0]["findings"][0]["details"];
    CHECK(details.at("input") == "x = 37.0, v = [0.0, 0.0, 0.0]");
    CHECK(details.at("source") == "37.0");
    CHECK(details.at("GLSL") == "0.0");
}

constexpr const char* ported =
    R"(VFX_EXPORT float3 turn(float3x3 m, float3 v, float t) { return lerp(v, mul(m, v), t); }
VFX_EXPORT float wrap(VFX_RANGE(-3, 3) float x) { return fmod(x, 1.0f); })";

constexpr const char* all_ports = "a.vfx.hpp --samples 300 --against 'my port.hlsl' --against é.glsl --against p.metal";

std::string as_utf16(const std::string& ascii, bool big_endian) {
    std::string bytes = big_endian ? "\xfe\xff" : "\xff\xfe";
    for (const char letter : ascii) {
        bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    }
    return bytes;
}

/// Each is right, though not written as the source is, and has CRLF line ends.
std::map<std::string, std::string> right_ports() {
    return {{"my port.hlsl", "float3 turn(float3x3 m, float3 v, float t) { return v + (mul(m, v) - v) * t; }\r\n"
                             "float wrap(float x) { return x - trunc(x); }\r\n"},
            {"é.glsl", "#version 450\r\nvec3 turn(mat3 m, vec3 v, float t) { return mix(v, m * v, t); }\r\n"
                       "float wrap(float x) { return x - trunc(x); }\r\n"},
            {"p.metal", "#include <metal_stdlib>\r\nusing namespace metal;\r\n"
                        "float3 turn(float3x3 m, float3 v, float t) { return v * (1.0 - t) + (m * v) * t; }\r\n"
                        "float wrap(float x) { return x - trunc(x); }\r\n"}};
}

TEST_CASE("right ports agree, however Windows saved them", "[verify][gpu][not_SwiftShader]") {
    const std::string encoding = GENERATE("BOM", "UTF-16LE", "UTF-16BE");
    INFO(encoding);
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(ported));
    for (const auto& [name, text] : right_ports()) {
        box.write(name, encoding == "BOM" ? "\xef\xbb\xbf" + text : as_utf16(text, encoding == "UTF-16BE"));
    }
    const Verdicts found = verdicts(box, all_ports);
    REQUIRE(found.checks.size() == 2);
    for (const Json& check : found.checks) {
        for (const char* target : {"hlsl", "glsl", "msl"}) {
            CHECK(check.at("targets").at(target).at("verdict") == "agrees");
        }
    }
}

TEST_CASE("the usual mistakes of a port differ, each in its own language", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(ported));
    for (const auto& [name, text] : right_ports()) {
        box.write(name, text);
    }
    box.edit("my port.hlsl", "mul(m, v)", "mul(v, m)");
    box.edit("é.glsl", "x - trunc(x)", "mod(x, 1.0)");
    box.edit("p.metal", "m * v", "v * m");
    CHECK(verdicts(box, all_ports).failures == "turn:hlsl turn:msl wrap:glsl");
}

TEST_CASE("VFX_ACCURACY lets a port approximate, up to that error", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(VFX_EXPORT VFX_ACCURACY(0.01f) float close(float x) { return x * x; }
VFX_EXPORT VFX_ACCURACY(0.01f) float distant(float x) { return x * x; })"));
    box.write("port.hlsl", "float close(float x) { return x * x + 0.009; }\n"
                           "float distant(float x) { return x * x + 0.011; }\n");
    const Verdicts found = verdicts(box, "a.vfx.hpp --against port.hlsl --samples 200");
    CHECK(found.checks.size() == 2);
    CHECK(found.failures == "distant:hlsl");
}

TEST_CASE("a port that cannot be checked never passes", "[verify][gpu][not_SwiftShader]") {
    const auto [file, text, status, says] = GENERATE(table<std::string, std::string, int, std::string>({
        {"p.txt", "float wrap(float x) { return x; }", 2, "p.txt: error: the extension"},
        {"p.hlsl", "// float wrap(float x) { return x; }", 2, "defines none of the exported functions"},
        {"p.hlsl", "float wrap(float x);", 1, "does not compile"},
        {"p.glsl", "float wrap(float x, float y) { return x; }", 1, "does not compile"},
    }));
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(ported));
    box.write(file, text);
    const Run run = box.run("vfxgen verify a.vfx.hpp --samples 50 --against " + file);
    CHECK(run.status == status);
    CHECK_THAT(run.out + run.err, Contains(says));
}

} // namespace
} // namespace testing::differences
