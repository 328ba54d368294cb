// What generated stages read from and write to GPU memory.
#include "support/stages.hpp"
#include "targets/unity/unity_build.hpp"

#include <catch2/catch.hpp>

namespace testing::memory {
namespace {

using Catch::Contains;

TEST_CASE("threads that write different parts of one element keep each other's writes", "[stages][gpu]") {
    const Sandbox box;
    box.write(
        "a.vfx.hpp",
        effect_source(R"(struct Item { array<float2, 2> pairs; bool2 flags; array<bool3, 2> bits; float2x4 wide; };
        VFX_COMPUTE(64) void rows(VFX_THREAD_INDEX uint i, RWBuffer<float3x3> m) { m[i / 3u][i % 3u] = float3(float(i)); }
        VFX_COMPUTE(64) void cells(VFX_THREAD_INDEX uint i, RWBuffer<float3x3> m) { m[i / 9u][i % 3u][i / 3u % 3u] += float(i); }
        VFX_COMPUTE(64) void lanes(VFX_THREAD_INDEX uint i, RWBuffer<Item> t) { t[i / 2u].pairs[0][i % 2u] = float(i); }
        VFX_COMPUTE(64) void flags(VFX_THREAD_INDEX uint i, RWBuffer<Item> t) { t[i / 2u].flags[i % 2u] = i % 3u == 0u; }
        VFX_COMPUTE(64) void swizzles(VFX_THREAD_INDEX uint i, RWBuffer<Item> t) {
            if (i % 2u == 0u) {
                t[i / 2u].bits[1].zx = t[i / 2u].bits[1].xz;
                t[i / 2u].wide[1].wy = t[i / 2u].wide[1].yw;
            } else {
                t[i / 2u].bits[1].y = i % 3u == 0u;
                t[i / 2u].wide[1].xz = float2(float(i));
            }
        })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 200").failures.empty());
}

TEST_CASE("a uniform array is read in place, however it is reached", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(struct Row { array<float2, 4> cells; };
        struct Table {
            array<float4, 900> values;
            array<Row, 3> rows;
            VFX_RANGE(0, 899) int start = 3;
            float4 at(uint i) const { return values[(i + uint(start)) % 900u]; }
        };
        float2 last(Row row) { return row.cells[3]; }
        VFX_COMPUTE(64) void look_up(VFX_THREAD_INDEX uint i, Table table, RWBuffer<float4> result) {
            table.start /= 2;
            const Table copy = table;
            const auto next = [=](uint k) { return copy.at(k + 1u); };
            result[i] = table.at(i) + next(i) + last(table.rows[i % 3u]).xyxy;
        })"));
    box.must("vfxgen gen a.vfx.hpp -o out");
    for (const std::string extension : {"hlsl", "glsl", "metal"}) {
        REQUIRE_THAT(box.read("out/a.look_up." + extension), !Contains("values[899]") && !Contains("cells[0]"));
    }
    CHECK(verdicts(box, "a.vfx.hpp --samples 200").failures.empty());
}

TEST_CASE("a drawing stage reads a uniform array in place, in Unity too", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(screen_stage() + R"(struct Ramp { array<float3, 200> colors; bool is_on = true; };
        VFX_FRAGMENT float4 frag(Screen p, const Ramp& ramp) { return float4(ramp.colors[int(p.position.x)], ramp.is_on); })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 200 --helpers").failures == "helpers:not run");
    REQUIRE(generate_for_unity(box, "a.vfx.hpp").status == 0);
    CHECK_THAT(box.read("a.unity.hlsl"), Contains("(int i) { return _ramp_colors[i].xyz; }") && !Contains("for ("));
    CHECK_FALSE(compile_pass(box, "a.urp.shader", vfxgen::ir::Stage::Fragment).empty());
}

TEST_CASE("a depth outside 0 to 1 is clamped", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(struct Result { float4 color; VFX_DEPTH float depth; };
        VFX_DEPTH_TEST(Always) VFX_FRAGMENT Result frag(Screen p) { return {float4(p.uv, 0.0f, 1.0f), 4.0f * p.uv.y - 2.0f}; })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 200").failures.empty());
    // Both test drivers may clamp by themselves.
    box.must("vfxgen gen a.vfx.hpp -o out --targets hlsl,glsl,msl,unity");
    for (const std::string file : {"a.frag.hlsl", "a.frag.glsl", "a.frag.metal"}) {
        CHECK_THAT(box.read("out/" + file), Contains("clamp(result.depth, 0.0"));
    }
    CHECK_THAT(box.read("out/a.unity.hlsl"), Contains("saturate(result.depth)"));
}

TEST_CASE("fields, textures and functions may have the names that targets use", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", "#include <vfx/kernels.hpp>\n" +
                               effect_source(R"(struct Mask { VFX_RANGE(0, 255) uint bitCount; bool short2_; };
        VFX_EXPORT uint ones(Mask mask) { return countbits(mask.bitCount) + mask.short2_; }
        struct Particle { VFX_STREAM(Position) float3 position; };
        struct Varyings { VFX_POSITION float4 position; float ddy; float2 uv; };
        struct look_block { float Sample = 2; };
        VFX_EXPORT float o_color(float x) { return -x; }
        namespace own { float frag(float x) { return x + 1.0f; } }
        VFX_VERTEX Varyings vert(Particle p, Camera camera) { return {to_clip(camera, p.position), p.position.y, p.position.xy}; }
        VFX_FRAGMENT float4 frag(Varyings pixel, Texture2D v_uv, look_block look) {
            return v_uv.sample_level(pixel.uv, 0.0f) * o_color(own::frag(pixel.ddy)) * look.Sample + ddy(pixel.uv.x);
        })"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 200 --flip-y").failures.empty());
    REQUIRE(generate_for_unity(box, "a.vfx.hpp").status == 0);
    CHECK_FALSE(compile_pass(box, "a.urp.shader", vfxgen::ir::Stage::Fragment).empty());
    CHECK_THAT(box.read("a.unity.hlsl"), Contains("pixel.ddy") && Contains("VFX_DDY(pixel.uv.x)") &&
                                             Contains("_v_uv.SampleLevel(sampler_v_uv, "));
}

} // namespace
} // namespace testing::memory
