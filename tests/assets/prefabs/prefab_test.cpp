#include "assets/prefabs/unity_text.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace prefab_test {

using namespace testing;
using Catch::Contains;
using Catch::StartsWith;
using Lines = std::vector<std::string>;

/// A line for each layout: its line, name, mode and streams.
Lines summary(const Run& run) {
    INFO(run.err);
    REQUIRE(run.status == 0);
    Lines lines;
    for (const nlohmann::json& layout : nlohmann::json::parse(run.out)) {
        std::string line = fmt::format("{} {} {}:", layout["line"].get<int>(), layout["name"].get<std::string>(),
                                       layout[layout["kind"] == "trails" ? "kind" : "render_mode"].get<std::string>());
        for (const nlohmann::json& stream : layout["streams"]) {
            line += " " + stream["name"].get<std::string>();
        }
        lines.push_back(line);
    }
    return lines;
}

Run read_file(const std::string& content) {
    const Sandbox box;
    box.write("é x.prefab", content);
    return run_streams(box, {.arguments = {"é x.prefab"}, .json = true});
}

Run read_renderer(const Lines& fields) { return read_file(unity_header + particle_object(1, "Smoke", fields)); }

TEST_CASE("prefabs from Unity 5.4 to 6 read correctly") {
    const std::optional<std::filesystem::path> folder = sample_file("prefabs");
    if (!folder) {
        return;
    }
    const Sandbox box;
    const auto run = [&](const std::string& name) {
        return run_streams(box, {.arguments = {*folder / (name + ".prefab")}, .json = true});
    };
    const auto expect = [&](const std::string& name, const Lines& lines) {
        const Run result = run(name);
        CHECK(summary(result) == lines);
        CHECK(result.err.empty());
    };
    const std::string plain = ": Position Normal Color UV";
    expect("steamvr_BalloonPop", {"3781 BalloonPop billboard" + plain, "3825 White Lines stretch" + plain});
    expect("galaxyexplorer_GalaxyExplorerTitle_pfb",
           {"10471 Stars_BG_shooting stretch" + plain, "10519 Stars_BG 1 billboard" + plain,
            "10567 Stars_BG_twinkle 2 billboard" + plain, "10615 Nebula billboard" + plain});
    expect("daydream_PS_AmbientDust", {"3012 PS_AmbientDust billboard" + plain});
    expect("retrosprites_Particle_example",
           {"4693 Particle_example billboard: Position Color UV Center Velocity AnimFrame"});
    expect("spiritsling_PhaseTimerHandHud", {"4818 FX stretch" + plain, "9898 FXSecondary stretch" + plain});
    expect("vfxtoolbox_FX_Charge_001",
           {"4754 FX_Charge_001 billboard" + plain, "9572 root billboard" + plain,
            "14464 disc mesh" + plain + " StableRandomXY Custom1XYZW", "19289 particle stretch" + plain});
    const nlohmann::json charge = nlohmann::json::parse(run("vfxtoolbox_FX_Charge_001").out);
    CHECK(charge[0]["streams"][2]["label"] == "COLOR.xyzw");
    CHECK(charge[2]["streams"][5] == R"({"name": "Custom1XYZW", "label": "INSTANCED2.xyzw", "offset": 60,
                                         "label_without_instancing": "TEXCOORD1.xyzw"})"_json);
    CHECK_THAT(run("brackeys_binary_EnemyDeathEffect_Fast").err, Contains("is binary") && Contains("Force Text"));
}

TEST_CASE("a prefab's renderers and custom trails are shown") {
    const Sandbox box;
    box.write("a.prefab", unity_header + particle_object(1, "Rocks", custom_streams("00030415", 4, true)) +
                              particle_object(2, "Ribbon",
                                              {"m_Enabled: 0", "m_RenderMode: 5", "m_UseCustomVertexStreams: 0",
                                               "m_VertexStreams: 000A", "m_UseCustomTrailVertexStreams: 1",
                                               "m_TrailVertexStreams: 0034"}));
    CHECK(run_streams(box, {{"a.prefab"}}).out == R"(a.prefab:11: Rocks (mesh, GPU instancing, custom streams)
  Position    POSITION.xyz
  Color       INSTANCED0.xyzw  byte 48   without instancing: COLOR.xyzw
  UV          TEXCOORD0.xy
  AgePercent  INSTANCED1.x     byte 52   without instancing: TEXCOORD0.z
  An instance has 56 bytes, and starts with a 3x4 transform.

a.prefab:28: Ribbon (none, default streams, disabled)
  Position  POSITION.xyz
  Normal    NORMAL.xyz
  Color     COLOR.xyzw
  UV        TEXCOORD0.xy

a.prefab:28: Ribbon (trails, custom streams, disabled)
  Position    POSITION.xyz
  TrailWidth  TEXCOORD0.x
)");
    CHECK(summary(run_streams(box, {.arguments = {"a.prefab"}, .json = true, .renderer = "Rocks"})) ==
          Lines{"11 Rocks mesh: Position Color UV AgePercent"});
    CHECK(run_streams(box, {.arguments = {"a.prefab"}, .renderer = "Rock"}).err ==
          "a.prefab: error: no particle renderer is named 'Rock'; there is 'Ribbon', 'Rocks'");
}

TEST_CASE("the stream mask of Unity 5.5 becomes a list") {
    const auto streams_of = [](int mask) {
        return summary(read_renderer({"m_RenderMode: 0", fmt::format("m_VertexStreamMask: {}", mask)}))
            .at(0)
            .substr(20);
    };
    CHECK(streams_of(27) == "Position Normal Color UV");
    CHECK(streams_of(1 + 4 + 32 + 64) == "Position Tangent UV2 AnimBlend AnimFrame Center VertexID");
    CHECK(streams_of(128 + 256 + 512 + 1024) == "SizeXYZ Rotation3D Velocity AgePercent InvStartLifetime");
    CHECK(streams_of(2048 + 4096 + 8192) == "Custom1XYZW Custom2XYZW StableRandomXYZ VaryingRandomX");
    CHECK_THAT(read_renderer({"m_RenderMode: 0", "m_VertexStreamMask: 2147483647"}).err,
               StartsWith("é x.prefab:11: error: in 'Smoke', the stream VaryingRandomX does not fit"));
}

TEST_CASE("a prefab reads the same in every encoding") {
    const std::string text = unity_header + particle_object(1, "Smoke", custom_streams("000304050A"));
    const std::string crlf = vfxgen::replace_all(text, "\n", "\r\n");
    std::string little = "\xFF\xFE";
    std::string big;
    for (const char c : crlf) {
        little += {c, '\0'};
        big += {'\0', c};
    }
    for (const std::string& content : {text, crlf, "\xEF\xBB\xBF" + text, little, big}) {
        CHECK(summary(read_file(content)) == Lines{"11 Smoke billboard: Position Color UV UV2 Center"});
    }
}

TEST_CASE("a GameObject's name is read as Unity writes it") {
    const auto name = [](const std::string& yaml) {
        const Run run = read_file(unity_header + particle_object(1, yaml, {"m_RenderMode: 0"}));
        return nlohmann::json::parse(run.out).at(0).at("name").get<std::string>();
    };
    CHECK(name("'Fire: it''s big'") == "Fire: it's big");
    CHECK(name(R"("Fum\xE9e\_\u7159 \\_")") == "Fumée\u00A0煙 \\_");
    CHECK(name("A long\n    name") == "A long name");
    CHECK(name("[FX] Smoke") == "[FX] Smoke");
    CHECK(name("null") == "null");
    CHECK(name("").empty());
}

TEST_CASE("a damaged prefab is an error at its line") {
    const auto error = [](const Run& run) {
        CHECK(run.status == 2);
        return vfxgen::replace_all(run.err, "é x.prefab", "");
    };
    for (const char* hex : {"00030", "00zz", "0x03", "[0, 3]", "'00"}) {
        CHECK(error(read_renderer(custom_streams(hex))) ==
              ":18: error: m_VertexStreams should be two hex digits for each stream, such as 00010304");
    }
    CHECK_THAT(error(read_renderer(custom_streams("0035"))), StartsWith(":18:") && Contains("unknown stream 53"));
    CHECK_THAT(error(read_renderer(custom_streams("000404"))), Contains("UV stands twice"));
    CHECK(error(read_renderer({"m_RenderMode: 6"})) == ":15: error: m_RenderMode should be a number from 0 to 5");
    CHECK_THAT(error(read_renderer({"m_RenderMode: 0", "m_RenderMode: 1"})), StartsWith(":16:") && Contains("twice"));
    CHECK_THAT(error(read_renderer({"m_RenderMode: 0", "m_UseCustomVertexStreams: 1"})),
               Contains("no m_VertexStreams"));
    CHECK(error(read_renderer({"m_RenderMode: 0\n<<<<<<< HEAD"})) ==
          ":16: error: this is an unresolved merge conflict");
    CHECK_THAT(error(read_file("")), Contains("is empty"));
    CHECK_THAT(error(read_file("---\nkey: value\n")), Contains("not a Unity prefab"));
    CHECK_THAT(error(read_file("version https://git-lfs.github.com/spec/v1\n")), Contains("git lfs pull"));
    CHECK_THAT(error(read_file(std::string(11, '\0') + "\x16" + std::string(36, '\0'))), Contains("Force Text"));
}

TEST_CASE("a prefab that is cut short never passes for a whole one") {
    const std::string text = unity_header + particle_object(1, "Smoke", custom_streams("000304050a"));
    for (std::size_t size = 0; size < text.size(); ++size) {
        INFO(text.substr(0, size));
        const Run run = read_file(text.substr(0, size));
        REQUIRE_FALSE(run.err.empty());
        if (size > text.find("--- !u!199") && size < text.find("m_Mesh")) {
            REQUIRE(run.status == 2);
        }
    }
}

TEST_CASE("a scene says what its prefab instances hide") {
    const Run run = read_file(unity_header + R"(--- !u!1001 &5
PrefabInstance:
  m_Modification:
    m_Modifications:
    - target: {fileID: 12, guid: 0123456789abcdef0123456789abcdef, type: 3}
      propertyPath: 'm_VertexStreams.Array.data[4]'
      value: 10
  m_SourcePrefab: {fileID: 100100000, guid: 0123456789abcdef0123456789abcdef, type: 3}
--- !u!199 &6 stripped
ParticleSystemRenderer:
  m_PrefabInstance: {fileID: 5}
--- !u!1 &-7 stripped
GameObject:
  m_PrefabInstance: {fileID: 5}
--- !u!199 &8
ParticleSystemRenderer:
  m_GameObject: {fileID: -7}
  m_RenderMode: 3
)");
    CHECK(summary(run) == Lines{"17 GameObject -7 vertical: Position Normal Color UV"});
    CHECK_THAT(run.err, StartsWith("é x.prefab:3: warning: this prefab instance overrides m_VertexStreams, which") &&
                            Contains("prefab instances (1 here)"));
}

} // namespace prefab_test
