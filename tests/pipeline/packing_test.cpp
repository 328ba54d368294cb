#include "assets/prefabs/unity_text.hpp"
#include "vfxgen/pipeline/streams/packing.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/random.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace packing_test {

using namespace vfxgen;
using namespace vfxgen::streams;
using Catch::Contains;

Packing pack_names(const std::string& names, Mode mode = Mode::Particles) {
    std::vector<Stream> list;
    for (const std::string& name : split(names, ' ')) {
        const UnityStream* unity = find_unity_stream(name);
        list.push_back(unity != nullptr ? stream_of(*unity) : Stream{name, 3});
    }
    return pack(list, mode);
}

std::string labels(const Packing& packing) {
    std::vector<std::string> all;
    for (const Placed& placed : packing.streams) {
        all.push_back(placed.label);
    }
    return join(all, " ");
}

TEST_CASE("the table of streams equals the reference") {
    const std::vector<std::string> rows =
        split(read_text(testing::project_file("tests/vectors/unity_streams.tsv"), 1U << 20U), '\n');
    REQUIRE(unity_streams().size() == 53);
    REQUIRE(rows.size() == 54);
    for (const UnityStream& stream : unity_streams()) {
        const std::vector<std::string> row = split(rows[stream.value() + 1], '\t');
        INFO(row[1]);
        CHECK(std::to_string(stream.value()) == row[0]);
        CHECK(stream.name == row[1]);
        CHECK(std::to_string(stream.components) == row[2]);
        CHECK(stream.inspector_name == row[5]);
        CHECK(labels(pack_names(row[1])).starts_with(row[3]));
        CHECK(labels(pack_names(row[1], Mode::Instanced)).starts_with(row[7] == "unchanged" ? row[3] : row[7]));
        CHECK(find_unity_stream(to_upper(row[1])) == &stream);
        CHECK(find_unity_stream(to_lower(row[5])) == &stream);
    }
}

TEST_CASE("streams straddle TEXCOORDs") {
    CHECK(labels(pack_names("UV Center Velocity Rotation3D RotationSpeed3D")) ==
          "TEXCOORD0.xy TEXCOORD0.zw|x TEXCOORD1.yzw TEXCOORD2.xyz TEXCOORD2.w|xy");
    CHECK(labels(pack_names("Position UV Color Custom1XYZW Tangent Normal")) ==
          "POSITION.xyz TEXCOORD0.xy COLOR.xyzw TEXCOORD0.zw|xy TANGENT.xyzw NORMAL.xyz");
}

TEST_CASE("each instanced stream has its own number, and no padding") {
    const Packing packing = pack_names("Position Color UV AnimFrame Center UV2 Custom1XYZW", Mode::Instanced);
    CHECK(labels(packing) ==
          "POSITION.xyz INSTANCED0.xyzw TEXCOORD0.xy INSTANCED1.x INSTANCED2.xyz TEXCOORD0.zw INSTANCED3.xyzw");
    std::vector<unsigned> offsets;
    for (const Attribute& attribute : packing.attributes) {
        if (attribute.per_instance) {
            offsets.push_back(attribute.offset);
        }
    }
    CHECK(offsets == std::vector<unsigned>{0, 12, 24, 36, 48, 52, 56, 68});
    CHECK(packing.instance_stride == 84);
    CHECK(packing.vertex_stride == 28);
}

TEST_CASE("an ordinary mesh shares no attribute") {
    CHECK(labels(pack_names("UV2 own UV", Mode::Mesh)) == "TEXCOORD1.xy TEXCOORD4.xyz TEXCOORD0.xy");
    CHECK_THAT(pack_names("UV Center", Mode::Mesh).problem.value().message, Contains("only particles"));
    CHECK(pack_names("a b c d e", Mode::Mesh).problem.value().stream == 4);
}

TEST_CASE("only our own hosts limit instanced streams") {
    std::vector<Stream> list;
    for (const UnityStream& stream : unity_streams().subspan(8, 13)) {
        list.push_back(stream_of(stream));
    }
    CHECK(pack(list, Mode::Instanced).problem.value().stream == 12);
    CHECK(pack(list, Mode::Instanced).attributes.size() == max_attributes);
    CHECK_FALSE(pack_as_unity(list, Mode::Instanced).problem);
}

TEST_CASE("random lists fill the TEXCOORDs in order, up to the first stream that does not fit") {
    Random random(4);
    int overflows = 0;
    for (int round = 0; round < 300; ++round) {
        std::vector<Stream> list;
        for (const UnityStream& stream : unity_streams()) {
            if (random.chance(0.25)) {
                list.insert(list.begin() + static_cast<int>(random.below(list.size() + 1)), stream_of(stream));
            }
        }
        const Packing packing = pack(list, Mode::Particles);
        INFO(labels(packing));
        unsigned channel = 0;
        unsigned floats = 0;
        for (const Placed& placed : packing.streams) {
            floats += placed.stream.components;
            if (placed.stream.unity->value() < 4) {
                continue;
            }
            const unsigned start = channel;
            std::vector<std::string> swizzles;
            for (const Piece& piece : placed.pieces) {
                const Attribute& attribute = packing.attributes.at(piece.attribute);
                REQUIRE(4 * attribute.semantic_index + piece.first == channel);
                REQUIRE(piece.first + piece.count <= attribute.components);
                swizzles.push_back(std::string("xyzw").substr(piece.first, piece.count));
                channel += piece.count;
            }
            REQUIRE(channel - start == placed.stream.components);
            REQUIRE(placed.label == fmt::format("TEXCOORD{}.{}", start / 4, join(swizzles, "|")));
        }
        REQUIRE(channel <= 32);
        REQUIRE(packing.vertex_stride == 4 * floats);
        REQUIRE(packing.streams.size() == (packing.problem ? packing.problem->stream : list.size()));
        if (packing.problem) {
            REQUIRE(channel + list[packing.problem->stream].components > 32);
            ++overflows;
        }
    }
    CHECK((overflows > 30 && overflows < 270));
}

TEST_CASE("a list of streams may be spelt in many ways") {
    const testing::Sandbox box;
    using Words = std::vector<std::string>;
    for (const Words& words : {Words{"UV,AgePercent,Custom1XY"}, Words{" uv , age percent,CUSTOM1.XY,"},
                               Words{"UV,", "age_percent", "Custom1.xy"}, Words{"UV AgePercent Custom1.xy"}}) {
        CHECK(run_streams(box, {words}).out ==
              "UV          TEXCOORD0.xy\nAgePercent  TEXCOORD0.z\nCustom1XY   TEXCOORD0.w|x\n");
    }
    CHECK(nlohmann::json::parse(run_streams(box, {.arguments = {"uv,center"}, .json = true}).out) == R"([{
        "version": 1, "kind": "list", "instanced": false,
        "streams": [{"name": "UV", "label": "TEXCOORD0.xy"}, {"name": "Center", "label": "TEXCOORD0.zw|x"}]}])"_json);
    CHECK(run_streams(box, {.arguments = {"Color"}, .instanced = true}).out ==
          "Color  INSTANCED0.xyzw  byte 48\nAn instance has 52 bytes, and starts with a 3x4 transform.\n");
}

TEST_CASE("a wrong list of streams is explained") {
    const testing::Sandbox box;
    const auto error = [&](const vfxgen::prefabs::StreamsRequest& request) {
        const testing::Run run = run_streams(box, request);
        CHECK(run.status == 2);
        return run.err;
    };
    CHECK(error({{"UV,Centre"}}) == "error: Unity has no stream 'Centre'; did you mean Center?");
    CHECK_THAT(error({{"Age"}}), Contains("AgePercent?"));
    CHECK_THAT(error({{"Custom3.xy"}}), Contains("Custom1XY?"));
    CHECK_THAT(error({{"UV,uv"}}), Contains("UV stands twice"));
    CHECK_THAT(error({{","}}), Contains("give either a list"));
    CHECK_THAT(error({{"UV", "a.prefab"}}), Contains("give either a list"));
    CHECK_THAT(error({{"a.prefab", "b.unity"}}), Contains("not both a.prefab and b.unity"));
    CHECK_THAT(error({{"missing, old.prefab"}}), Contains("cannot read this file"));
    CHECK_THAT(error({.arguments = {"a.prefab"}, .instanced = true}), Contains("--instanced is for a list"));
    CHECK_THAT(error({.arguments = {"UV"}, .renderer = "a"}), Contains("--renderer needs"));
    const std::string full =
        "UV,UV2,Custom1XYZW,Custom2XYZW,StableRandomXYZW,VaryingRandomXYZW,Center,Velocity,SizeXYZ";
    CHECK_THAT(run_streams(box, {{full + ",Rotation3D,Color"}}).out, Contains("TEXCOORD7.yzw"));
    CHECK(error({{full + ",Speed,Rotation3D,AgePercent"}}) ==
          "error: the stream Rotation3D does not fit: Unity has 8 TEXCOORDs, and it would be TEXCOORD7.zw|x; remove a "
          "stream");
}

} // namespace packing_test
