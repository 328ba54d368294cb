// The fxc and dxc columns, with Microsoft's own compilers.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::direct3d_columns {
namespace {

using Catch::Contains;

/// Its varyings share registers, also across types and with the facing.
std::string packed_effect() {
    return effect_source(R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Params { float3 tint = float3(0.2f, 0.5f, 0.8f); float gain = 0.7f; float2 shift = float2(0.1f, 0.3f); };
struct Out {
    VFX_POSITION float4 position;
    float2 uv; VFX_FLAT float level; float2 side; uint count; VFX_NO_PERSPECTIVE float screen; int sign;
};
VFX_EXPORT float twice(float x) { return x * 2.0f; }
VFX_VERTEX inline Out vert(In in, Camera camera, VFX_VERTEX_INDEX uint index) {
    return {to_clip(camera, in.position), in.uv, 0.25f, in.position.xy, index & 3u, in.uv.x, -int(index & 1u)};
}
VFX_FRAGMENT inline float4 frag(Out pixel, Params params, VFX_FRONT_FACING bool is_front) {
    const float flat = pixel.level + float(pixel.count) + 0.5f * float(pixel.sign) + (is_front ? 0.125f : 0.0f);
    return float4(params.tint * params.gain + float3(pixel.uv + params.shift + pixel.side, flat), pixel.screen);
})");
}

Verdicts verify_folder(const Sandbox& box) {
    return verdicts(box,
                    "a.vfx.hpp --generated out --targets hlsl,glsl --compilers fxc,dxc --samples 100 --size 16x12");
}

void generate(const Sandbox& box) {
    box.write("a.vfx.hpp", packed_effect());
    box.must("vfxgen gen a.vfx.hpp -o out --targets hlsl,glsl,cpp");
}

TEST_CASE("FXC's bytecode runs for functions and packed varyings, and DXC compiles", "[direct3d][gpu]") {
    const Sandbox box;
    generate(box);
    const Verdicts found = verify_folder(box);
    CHECK(found.failures.empty());
    REQUIRE(found.checks.size() == 3);
    for (const Json& check : found.checks) {
        CHECK(check["targets"]["fxc"]["verdict"] == "agrees");
        CHECK(check["targets"]["dxc"]["verdict"] == "compiles");
    }
}

void expect_fxc_agrees(const std::string& body) {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(body));
    const Verdicts found = verdicts(box, "a.vfx.hpp --targets hlsl --compilers fxc --samples 100 --size 16x12");
    INFO(found.run.out);
    CHECK(found.failures.empty());
    REQUIRE_FALSE(found.checks.empty());
    for (const Json& check : found.checks) {
        CHECK(check["targets"]["fxc"]["verdict"] == "agrees");
    }
}

TEST_CASE("a varying at the centroid keeps its interpolation through vkd3d", "[direct3d][gpu][not_SwiftShader]") {
    expect_fxc_agrees(R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Out {
    VFX_POSITION float4 position;
    VFX_NO_PERSPECTIVE VFX_CENTROID float u; VFX_CENTROID float2 side; VFX_NO_PERSPECTIVE VFX_CENTROID float v;
};
VFX_VERTEX Out vert(In in, Camera camera) { return {to_clip(camera, in.position), in.uv.x, in.position.xy, in.uv.y}; }
VFX_FRAGMENT float4 frag(Out pixel) { return float4(pixel.u, pixel.v, pixel.side); })");
}

TEST_CASE("interpolation does not move a geometry stage's inputs", "[direct3d][gpu][not_SwiftShader]") {
    expect_fxc_agrees(R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Out { VFX_POSITION float4 position; VFX_NO_PERSPECTIVE float u; VFX_FLAT float level; uint count; float v; };
VFX_VERTEX Out vert(In in, Camera camera) { return {to_clip(camera, in.position), in.uv.x, 0.5f, 2u, in.uv.y}; }
VFX_GEOMETRY Strip<Out, 3> geom(array<Out, 3> corners) {
    Strip<Out, 3> strip{};
    for (const Out& corner : corners) { strip.emit(corner); }
    return strip;
}
VFX_FRAGMENT float4 frag(Out pixel) { return float4(pixel.u, pixel.v, pixel.level, float(pixel.count)); })");
}

struct HlslEdit {
    std::string file, from, to, failures, says;
};

TEST_CASE("an edit to the HLSL shows in the columns of its compilers", "[direct3d][gpu][not_SwiftShader]") {
    const HlslEdit edit = GENERATE(values<HlslEdit>({
        {"a.hlsl", "2.0f", "2.5f", "twice:hlsl twice:fxc", "HLSL edited"},
        {"a.frag.hlsl", "0.125f", "0.25f", "frag:hlsl frag:fxc", "HLSL edited"},
        {"a.frag.hlsl", "packoffset(c1)", "packoffset(c1.z)", "frag:hlsl frag:fxc", "shift takes 8 bytes at byte 24"},
        // glslang accepts the rest.
        {"a.hlsl", "return x * 2.0f;", "float2 v = 0.0f; v[x > 9.0f ? 1 : 0] = x; return v.x * 2.0f;", "twice:fxc",
         "error X3500"},
        {"a.hlsl", "x * 2.0f", "(x.xx < 9.0f ? x.xx : 0.0f.xx).x * 2.0f", "twice:dxc", "as HLSL 2021: out/a.hlsl:"},
        // Direct3D packs an output by its interpolation, so this vertex shader no longer links.
        {"a.vert.hlsl", "nointerpolation float v_level", "float v_level", "vert:fxc frag:fxc", "is in register"},
    }));
    const Sandbox box;
    generate(box);
    box.edit("out/" + edit.file, edit.from, edit.to);
    const Verdicts found = verify_folder(box);
    CHECK(found.failures == edit.failures);
    CHECK_THAT(found.run.out, Contains(edit.says));
}

TEST_CASE("a port's includes are found, and its warnings shown with the function", "[direct3d][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_EXPORT int third(VFX_RANGE(-99, 99) int x) { return x / 3; }"));
    box.write("größe 1/parts/divisor.hlsl", "#include \"three.hlsl\"\n");
    box.write("größe 1/parts/three.hlsl", "static const int divisor = 3;\n");
    box.write("größe 1/port.hlsl", "#include \"parts/divisor.hlsl\"\nint third(int x) { return x / divisor; }\n");
    const Verdicts found = verdicts(box, "a.vfx.hpp --against 'größe 1/port.hlsl' --compilers fxc,dxc");
    CHECK(found.checks[0]["targets"]["fxc"]["verdict"] == "agrees");
    CHECK(found.checks[0]["targets"]["dxc"]["verdict"] == "compiles");
    CHECK_THAT(found.run.out, Contains("a.vfx.hpp:3:") && Contains("FXC warns about 'third'") &&
                                  Contains("größe 1/port.hlsl:2: warning X3556"));
}

TEST_CASE("what vkd3d mistranslates is not run, and not blamed on the text", "[direct3d][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_EXPORT uint top(VFX_RANGE(0, 99) uint x) { return firstbithigh(x); }"));
    box.write("port.hlsl", "uint top(uint x) { return firstbithigh(x); }\n");
    const Verdicts found = verdicts(box, "a.vfx.hpp --against port.hlsl --compilers fxc");
    CHECK(found.failures == "top:fxc not run");
    CHECK_THAT(found.run.out, Contains("FXC compiles this, but vkd3d mistranslates its firstbit_hi"));
}

TEST_CASE("a half keeps its sign and its abs through vkd3d", "[direct3d][gpu]") {
    // The last constants look like an operand with a sign and a precision.
    expect_fxc_agrees(R"(
#include <vfx/half.hpp>
VFX_EXPORT half3 signs(VFX_RANGE(1, 2) half a, VFX_RANGE(-4, -3) half b) { return half3(a - b, a * abs(b), -abs(b) * a); }
VFX_EXPORT float widened(VFX_RANGE(1, 2) half a, VFX_RANGE(3, 4) float b) { return b - a * a * a; }
VFX_EXPORT uint2 literals(uint2 x) { return x ^ uint2(0x80000000u, 0x4041u); })");
}

} // namespace
} // namespace testing::direct3d_columns
