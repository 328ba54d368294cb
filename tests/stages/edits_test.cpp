// A fault in one written file must fail that target, and no other.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::stage_edits {
namespace {

std::string small_effect() {
    return effect_source(R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; VFX_STREAM(Center) float3 center; };
struct Params { float3 tint = float3(0.2f, 0.5f, 0.8f); float gain = 0.7f; float2 shift = float2(0.1f, 0.3f); };
struct Out { VFX_POSITION float4 position; float3 center; float2 uv; };
VFX_VERTEX inline Out vert(In in, Camera camera) { return {to_clip(camera, in.position), in.center, in.uv}; }
VFX_FRAGMENT inline float4 frag(Out pixel, Params params) {
    return float4(params.tint * params.gain + float3(pixel.uv + params.shift, pixel.center.y), 0.75f);
})");
}

struct Edit {
    std::string file, from, to, failures, says;
};

TEST_CASE("a fault in an entry file fails its target alone", "[stages][gpu]") {
    const Edit edit = GENERATE(values<Edit>({
        {"a.vert.glsl", "a_texcoord0.zw", "a_texcoord0.wz", "vert:glsl frag:glsl", "GLSL edited"},
        {"a.frag.metal", "packed_float3", "float3", "frag:msl",
         "params.gain is at byte 16, and the host writes it at 12"},
        {"a.frag.hlsl", "packoffset(c1)", "packoffset(c1.z)", "frag:hlsl", "params.shift is at byte 24"},
        {"a.vert.hlsl", "column_major", "row_major", "vert:hlsl frag:hlsl", "HLSL differs"},
        {"a.vert.hlsl", ": TEXCOORD1", ": TEXCOORD5", "vert:hlsl frag:hlsl", "location or semantic"},
        {"a.frag.metal", "buffer(1)", "buffer(0)", "frag:msl", "'camera' has"},
        {"a.gen.hpp", "stored.gain = value.gain", "stored.gain = value.tint.x", "vert:cpp frag:cpp", "host code"},
    }));
    const Sandbox box;
    box.write("a.vfx.hpp", small_effect());
    box.must("vfxgen gen a.vfx.hpp -o out --targets hlsl,glsl,msl,cpp");
    box.edit("out/" + edit.file, edit.from, edit.to);
    const Verdicts found = verdicts(box, "a.vfx.hpp --generated out --samples 100");
    CHECK(found.failures == edit.failures);
    CHECK_THAT(found.run.out, Catch::Contains(edit.says));
}

TEST_CASE("a fragment stage that differs leaves three pictures", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", small_effect());
    box.must("vfxgen gen a.vfx.hpp -o out");
    CHECK(verdicts(box, "a.vfx.hpp --generated out --samples 100").failures.empty());
    CHECK_FALSE(box.exists("vfxgen-failures"));
    box.edit("out/a.frag.glsl", "0.75", "0.7501");
    CHECK(verdicts(box, "a.vfx.hpp --generated out --samples 100").failures == "frag:glsl");
    CHECK(box.must("ls vfxgen-failures") ==
          "a.frag.glsl.actual.png\na.frag.glsl.difference.png\na.frag.glsl.expected.png\n");
}

TEST_CASE("each clip and depth convention verifies", "[stages][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", small_effect());
    const std::string flags = GENERATE("--flip-y", "--clip-depth minus-one-to-one --reversed-z");
    box.must("vfxgen gen a.vfx.hpp -o out " + flags);
    CHECK(verdicts(box, "a.vfx.hpp --generated out --samples 100 " + flags).failures.empty());
    CHECK_THAT(verdicts(box, "a.vfx.hpp --generated out --samples 100 --targets msl").failures,
               Catch::StartsWith("vert:msl"));
}

} // namespace
} // namespace testing::stage_edits
