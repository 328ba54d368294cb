#include "assets/prefabs/unity_text.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

TEST_CASE("vfxgen streams takes lists, prefabs and effects from the command line") {
    const testing::Sandbox box;
    const auto label = [&](const std::string& arguments) {
        return nlohmann::json::parse(box.must("vfxgen streams --json " + arguments))
            .at(0)
            .at("streams")
            .back()["label"];
    };
    CHECK(label("uv, Center") == "TEXCOORD0.zw|x");
    CHECK(label("--instanced Color,Center") == "INSTANCED1.xyz");
    CHECK(box.run("vfxgen streams Centre").status == 2);

    box.write("a b.prefab", testing::unity_header +
                                testing::particle_object(1, "One", testing::custom_streams("0014")) +
                                testing::particle_object(2, "Two", testing::custom_streams("000a")));
    CHECK(label("--renderer Two 'a b.prefab'") == "TEXCOORD0.xyz");
    box.write("a.vfx.hpp", testing::effect_source(R"(
struct Particle { VFX_STREAM(Position) float3 position; VFX_STREAM(Speed) SCALAR speed; };
struct Varyings { VFX_POSITION float4 clip; };
VFX_VERTEX Varyings vert(Particle in) { return {float4(in.position, in.speed)}; }
VFX_FRAGMENT float4 frag(Varyings in) { return in.clip; })"));
    CHECK(box.run("vfxgen streams -D SCALAR=float a.vfx.hpp 'a b.prefab'").status == 1);
    CHECK(box.run("vfxgen streams -D SCALAR=float 'a b.prefab' a.vfx.hpp --renderer One").status == 0);
}
