#include "assets/prefabs/unity_text.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace effect_streams_test {

using namespace testing;
using Catch::Contains;

std::string effect_with(const std::string& marker, const std::string& fields) {
    return effect_source("struct " + marker + " Particle {\n    VFX_STREAM(Position) float3 position;\n" + fields + R"(
};
struct Varyings { VFX_POSITION float4 clip; };
VFX_VERTEX Varyings vert(Particle in) { return {float4(in.position, 1.0f)}; }
VFX_FRAGMENT float4 frag(Varyings in) { return in.clip; })");
}

TEST_CASE("an effect is checked against each renderer of a prefab") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_with("", "VFX_STREAM(UV) float2 uv;\nVFX_STREAM(Center) float3 center;"));
    box.write("a.prefab", unity_header + particle_object(1, "Good", custom_streams("00040a", 4, true)) +
                              particle_object(2, "Bad", {"m_RenderMode: 0"}) +
                              particle_object(3, "Root", custom_streams("00", 5)));
    const Run all = run_streams(box, {{"a.prefab", "a.vfx.hpp"}});
    CHECK(all.status == 1);
    CHECK(all.out == R"(a.vfx.hpp: the shader reads
  Position  POSITION.xyz
  UV        TEXCOORD0.xy
  Center    TEXCOORD0.zw|x

a.prefab:11: Good (mesh, custom streams)
  Position  POSITION.xyz
  UV        TEXCOORD0.xy
  Center    TEXCOORD0.zw|x
  note: Enable Mesh GPU Instancing has no effect, since this shader does not instance
  ok: it feeds the shader what it expects

a.prefab:28: Bad (billboard, default streams)
  Position  POSITION.xyz
  Normal    NORMAL.xyz
  Color     COLOR.xyzw
  UV        TEXCOORD0.xy
  mismatch: the shader reads Center from TEXCOORD0.zw|x, but the renderer does not send it
  fix: tick Custom Vertex Streams, and set the list to Position, UV, Center

a.prefab:42: Root (none, custom streams)
  Position  POSITION.xyz
  note: not checked: its Render Mode is None, so it draws no particles

Renderers that feed the shader what it expects: 1 of 2. Choose one with --renderer NAME.
)");
    const Run good = run_streams(box, {.arguments = {"a.vfx.hpp", "a.prefab"}, .json = true, .renderer = "Good"});
    CHECK(good.status == 0);
    CHECK(nlohmann::json::parse(good.out).at(1).at("matches") == true);
    const Run none = run_streams(box, {.arguments = {"a.vfx.hpp", "a.prefab"}, .renderer = "Root"});
    CHECK(none.status == 2);
    CHECK_THAT(none.err, Contains("no renderer that draws particles"));
    CHECK_THAT(run_streams(box, {.arguments = {"a.vfx.hpp", "a.prefab"}, .trails = true, .renderer = "Good"}).out,
               Contains("fix: tick Custom Trail Vertex Streams"));
}

TEST_CASE("an effect that reads a trail's stream is checked against the trails") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_with("", "VFX_STREAM(TrailWidth) float width;"));
    box.write("a.prefab", unity_header + particle_object(1, "Ribbon",
                                                         {"m_RenderMode: 5", "m_UseCustomTrailVertexStreams: 1",
                                                          "m_TrailVertexStreams: 0034"}));
    CHECK_THAT(run_streams(box, {{"a.vfx.hpp", "a.prefab"}}).out, Contains("Ribbon (trails") && Contains("1 of 1."));
}

TEST_CASE("an effect's streams follow its markers and macros") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_with("VFX_INSTANCED", "VFX_TRANSFORM float3x4 transform;\n"
                                                        "#ifdef TINTED\nVFX_STREAM(Color) float4 color;\n#endif"));
    CHECK_THAT(run_streams(box, {.arguments = {"a.vfx.hpp"}, .configuration = {.defines = {"TINTED"}}}).out,
               Contains("Color     INSTANCED0.xyzw  byte 48"));
    box.write("mesh.vfx.hpp", effect_with("VFX_MESH", ""));
    box.write("a.prefab", unity_header + particle_object(1, "Smoke", {"m_RenderMode: 0"}));
    CHECK_THAT(run_streams(box, {{"mesh.vfx.hpp", "a.prefab"}}).err, Contains("is for ordinary meshes"));
    box.write("plain.vfx.hpp", effect_source("VFX_EXPORT float twice(float x) { return x + x; }"));
    CHECK_THAT(run_streams(box, {{"plain.vfx.hpp"}}).err, Contains("has no vertex streams"));
}

} // namespace effect_streams_test
