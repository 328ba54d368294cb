#include "assets/prefabs/unity_text.hpp"
#include "vfxgen/assets/prefabs/arguments.hpp"
#include "vfxgen/assets/prefabs/compare.hpp"

#include <catch2/catch.hpp>

namespace compare_test {

using namespace vfxgen;
using streams::Mode;
using Lines = std::vector<std::string>;

std::vector<streams::Stream> list_of(const std::string& names) { return prefabs::read_arguments({names}).list; }

prefabs::Renderer sending(const std::string& names, bool is_instanced = false) {
    return {.mode = is_instanced ? prefabs::RenderMode::Mesh : prefabs::RenderMode::Billboard,
            .is_instanced = is_instanced,
            .particles = {list_of(names), true}};
}

prefabs::Verdict judge(const std::string& expected, const prefabs::Renderer& renderer, Mode mode = Mode::Particles) {
    return prefabs::compare(streams::pack(list_of(expected), mode), renderer, false);
}

TEST_CASE("streams that shift nothing do not matter") {
    for (const char* sent :
         {"Position,Color,UV,Custom1X", "Position,Normal,UV,Custom1X,Color,Center", "Position,Color,UV,Custom1XYZW"}) {
        CHECK(judge("Position,Color,UV,Custom1X", sending(sent)).problems == Lines{});
    }
    CHECK(judge("SizeX,Speed", sending("SizeX,Speed", true)).problems == Lines{});
    CHECK(judge("SizeX", sending("SizeXYZ")).problems == Lines{});
}

TEST_CASE("a missing, narrower or moved stream is a mismatch") {
    const prefabs::Verdict verdict = judge("Color,UV,Center,Custom1XY", sending("Position,UV,UV2,Center,Custom1X"));
    CHECK(verdict.problems ==
          Lines{"the shader reads Color from COLOR.xyzw, but the renderer does not send it",
                "the shader reads Center from TEXCOORD0.zw|x, but it is in TEXCOORD1.xyz",
                "the shader reads Custom1.xy from TEXCOORD1.yz, but the renderer does not send it"});
    CHECK(verdict.changes == Lines{"set Custom Vertex Streams to Position, Color, UV, Center, Custom1.xy"});
    CHECK(judge("Rotation", sending("Rotation3D")).problems.size() == 1);
    CHECK(judge("Custom1X", sending("Custom2X")).problems.size() == 1);
}

TEST_CASE("instances must agree byte for byte") {
    const auto problems = [](const std::string& expected, const std::string& sent) {
        return judge(expected, sending(sent, true), Mode::Instanced).problems;
    };
    CHECK(problems("Color,UV,Speed", "UV,UV2,Color,Speed") == Lines{});
    CHECK(problems("Color", "Color,Speed") ==
          Lines{"the shader reads instances of 52 bytes, but the renderer's have 56"});
    CHECK(problems("SizeX,Speed", "SizeXY,Speed") ==
          Lines{"the shader reads Speed from INSTANCED1.x (byte 52), but it is in INSTANCED1.x (byte 56)"});
    CHECK(judge("Color", sending("Color"), Mode::Instanced).changes ==
          Lines{"set Render Mode to Mesh, and tick Enable Mesh GPU Instancing"});
    prefabs::Renderer by_default = sending("Position,Normal,Color,UV", true);
    by_default.particles.is_custom = false;
    CHECK(judge("Position,Color,UV", by_default, Mode::Instanced).changes ==
          Lines{"tick Custom Vertex Streams, and set the list to Position, Color, UV"});
}

TEST_CASE("Unity cannot fill an effect's own stream") {
    CHECK(prefabs::compare(streams::pack({{"heat", 1}}, Mode::Particles), sending("Position"), false).problems ==
          Lines{"heat is the effect's own stream, which Unity does not fill"});
}

} // namespace compare_test
