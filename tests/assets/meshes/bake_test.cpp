#include "assets/meshes/gltf_builder.hpp"
#include "vfxgen/assets/meshes/bake.hpp"
#include "vfxgen/assets/meshes/encoding.hpp"
#include "vfxgen/assets/meshes/read_mesh.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/random.hpp"

#include <catch2/catch.hpp>
#include <glm/gtx/component_wise.hpp>

namespace testing::baking {
namespace {

using Catch::Contains;
using namespace vfxgen::meshes;
using glm::dvec3;
using Indices = std::vector<std::uint32_t>;

struct Solid {
    std::vector<dvec3> corners;
    Indices indices;
};

/// The first faces look along +x, +y and +z.
Solid box_of(dvec3 half) {
    Solid box{{}, {1, 3, 7, 1, 7, 5, 2, 6, 7, 2, 7, 3, 4, 5, 7, 4, 7, 6,
                   0, 4, 6, 0, 6, 2, 0, 1, 5, 0, 5, 4, 0, 2, 3, 0, 3, 1}};
    for (int i = 0; i < 8; ++i) {
        box.corners.push_back(half * dvec3(i % 2 * 2 - 1, i / 2 % 2 * 2 - 1, i / 4 * 2 - 1));
    }
    return box;
}

/// A wedge whose corners have the mean 0. Its ends look along x, and its largest side along (0, 0.8, 0.6).
Solid wedge_of(double scale) {
    Solid wedge{{}, {3, 4, 5, 0, 2, 1, 1, 2, 5, 1, 5, 4, 0, 1, 4, 0, 4, 3, 0, 3, 5, 0, 5, 2}};
    for (const double x : {-0.25, 0.25}) {
        for (const dvec3 corner : {dvec3(x, -1, -4.0 / 3), dvec3(x, 2, -4.0 / 3), dvec3(x, -1, 8.0 / 3)}) {
            wedge.corners.push_back(scale * corner);
        }
    }
    return wedge;
}

Mesh placed(const Solid& solid, dvec3 center, glm::dquat rotation, bool is_split) {
    Mesh mesh{{}, solid.indices};
    for (std::uint32_t i = 0; i < (is_split ? solid.indices.size() : solid.corners.size()); ++i) {
        mesh.positions.emplace_back(center +
                                    rotation * solid.corners[is_split ? std::exchange(mesh.indices[i], i) : i]);
    }
    return mesh;
}

struct Decoded {
    dvec3 origin;
    glm::dmat3 axes;
};

/// As a shader does, at a point of the triangle that starts at `first`.
Decoded decode(const Mesh& mesh, std::size_t first, dvec3 weights = {1, 0, 0}) {
    const auto mix = [&](const auto& column) {
        std::decay_t<decltype(column[0])> sum(0);
        for (int i = 0; i < 3; ++i) {
            sum += static_cast<float>(weights[i]) * column[mesh.indices[first + static_cast<std::size_t>(i)]];
        }
        return sum;
    };
    const glm::dvec4 color = mix(mesh.attributes.at("COLOR_0"));
    const glm::vec4 xy = mix(mesh.attributes.at(mesh.encoding->attribute(0)));
    const glm::vec4 zw = mix(mesh.attributes.at(mesh.encoding->attribute(1)));
    CHECK((zw.y >= 0 && glm::compMin(color) >= 0 && glm::compMax(color) <= 1));
    const glm::dquat q(zw.y, xy.x, xy.y, zw.x);
    return {dvec3(mix(mesh.positions)) + q * ((2.0 * dvec3(color) - 1.0) / color.a), glm::mat3_cast(q)};
}

double distance_between(const glm::dmat3& a, const glm::dmat3& b) {
    return std::max({glm::distance(a[0], b[0]), glm::distance(a[1], b[1]), glm::distance(a[2], b[2])});
}

TEST_CASE("the origin and axes of a random island come back, at vertices and between them", "[mesh]") {
    vfxgen::Random random(1);
    const auto vector = [&] { return dvec3{random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)}; };
    for (int round = 0; round < 600; ++round) {
        const double size = std::pow(10, random.between(-3, 2));
        const dvec3 center = vector() * size * 100.0;
        const double w = random.between(-1, 1);
        const glm::dquat rotation = glm::normalize(glm::dquat(w, vector()));
        // A cube, whose faces all tie; a slab that is thinnest along y; a wedge.
        const std::array solids{box_of(dvec3(size / 2)), box_of(size * dvec3(0.5, random.between(0.05, 0.2), 0.3)),
                                wedge_of(size / 4)};
        const std::array axes{glm::dmat3(1), glm::dmat3(0, 1, 0, 0, 0, 1, 1, 0, 0),
                              glm::dmat3(1, 0, 0, 0, 0.8, 0.6, 0, -0.6, 0.8)};
        const auto kind = static_cast<std::size_t>(round % 3);
        Mesh mesh = placed(solids[kind], center, rotation, round % 2 == 0);
        bake_in_place(mesh);
        const std::size_t first = 3 * random.below(mesh.indices.size() / 3);
        for (const dvec3 weights : {dvec3(1, 0, 0), dvec3(0, 0, 1), dvec3(0.25, 0.125, 0.625)}) {
            INFO("round " << round << ", size " << size);
            const Decoded found = decode(mesh, first, weights);
            // Floats hold the positions to 1e-5 of the size, and a colour holds an offset to 1e-7.
            CHECK(glm::distance(found.origin, center) < 4e-5 * size + 4e-7);
            CHECK(distance_between(found.axes, glm::mat3_cast(rotation) * axes[kind]) < 5e-4);
        }
    }
}

TEST_CASE("a flat island takes y from its longest edge, and one without area is reported", "[mesh]") {
    const std::vector<glm::vec3> positions{{0, 0, 0}, {1, 0, 0}, {0, 3, 0}, {1, 3, 0},
                                           {5, 5, 5}, {6, 6, 6}, {7, 7, 7}, {9, 9, 9}};
    const Islands islands = find_islands(positions, Indices{0, 1, 2, 1, 3, 2, 4, 5, 6});
    REQUIRE(islands.all.size() == 2);
    CHECK(islands.all[0].is_flat);
    CHECK(distance_between(glm::mat3_cast(islands.all[0].rotation), glm::dmat3(0, 0, 1, 0, -1, 0, 1, 0, 0)) < 1e-12);
    CHECK(islands.all[1].is_degenerate);
    CHECK(islands.all[1].origin == dvec3(6));
    CHECK(islands.of_vertex.back() == Islands::none);
}

Json& add_box(GltfBuilder& file, dvec3 half, dvec3 center = {3, 2, 1}) {
    const Mesh mesh = placed(box_of(half), center, glm::angleAxis(0.7, dvec3(0.6, 0, 0.8)), false);
    return file.add_mesh({&mesh.positions[0].x, &mesh.positions[0].x + 24}, mesh.indices);
}

TEST_CASE("all else in a file survives baking", "[mesh]") {
    const Sandbox box;
    GltfBuilder file;
    add_box(file, {0.2, 0.4, 0.6})["targets"] = Json::array({{{"POSITION", 0}}});
    file.add_mesh({0, 0, 0, 1, 1, 1})["mode"] = 1;
    file.json.update(Json::parse(R"({"materials": [{"name": "é", "extensions": {"X_own": {"a": [1, null, 2.5]}}}],
        "images": [{"uri": "a b.png"}], "textures": [{"source": 0}], "extras": [1], "extensionsUsed": ["X_own"],
        "cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}]})"));
    file.json["asset"]["extras"] = {{"author", "me"}};
    box.write("a b.png", "\x89PNG and so on");
    file.write(box);
    const Run run = box.run("vfxgen bake a.gltf -o 'out é.glb' && rm a.* 'a b.png'");
    CHECK(run.out == "Baked 1 island (8 vertices) into COLOR_0, TEXCOORD_1 and TEXCOORD_2.\n");
    CHECK(run.err == "a.gltf: warning: mesh 1 has points or lines, which are kept but not baked\n");

    const Document baked = load_document(box.path() / "out é.glb");
    for (const Json& change : Json::diff(file.json, baked.json)) {
        const std::string path = change["path"];
        INFO(change);
        CHECK((change["op"] == "add" || path.starts_with("/buffers/0/") || path == "/images/0/uri"));
    }
    CHECK(baked.json["asset"]["extras"]["vfxgen_bake"]["version"] == 1);
    CHECK(baked.json["images"][0]["mimeType"] == "image/png");
    CHECK_THAT(box.read("out é.glb"), Contains("\x89PNG and so on"));
    CHECK(glm::distance(decode(flatten(baked), 0).origin, dvec3(3, 2, 1)) < 1e-6);
}

TEST_CASE("channels in use are refused unless chosen otherwise or overwritten", "[mesh]") {
    const Sandbox box;
    GltfBuilder file;
    add_box(file, {0.2, 0.4, 0.6});
    file.primitive()["attributes"]["TEXCOORD_1"] = file.add(std::vector<float>(16, 0.25F), "VEC2");
    file.write(box);
    const Run run = box.run("vfxgen bake a.gltf -o b.glb");
    CHECK(run.status == 2);
    CHECK(run.err ==
          "a.gltf: error: mesh 0 already has TEXCOORD_1; pass --overwrite to replace it, or choose other UV sets\n");
    CHECK(box.run("vfxgen bake a.gltf -o b.glb --uv 2,2").status == 2);
    CHECK_FALSE(box.exists("b.glb"));
    box.must("vfxgen bake a.gltf -o b.glb --uv 5,3 && assimp info b.glb && vfxgen bake b.glb -o c.glb --overwrite");
    CHECK(read_mesh(box.path() / "b.glb").attributes.at("TEXCOORD_1")[0].x == 0.25F);
    for (const char* name : {"b.glb", "c.glb"}) {
        CHECK(glm::distance(decode(read_mesh(box.path() / name), 3).origin, dvec3(3, 2, 1)) < 1e-6);
    }
    box.edit("c.glb", "\"version\":1", "\"version\":2");
    CHECK_THROWS_WITH(read_mesh(box.path() / "c.glb"), Contains("baked with version 2"));
}

TEST_CASE("a file for Unity decodes once x is mirrored and v flipped", "[mesh]") {
    const Sandbox box;
    GltfBuilder file;
    add_box(file, {0.2, 0.4, 3});
    const std::string path = file.write(box);
    const Decoded plain = decode(flatten(parse_document("b", bake_file(path, {}).glb)), 0);
    Mesh mesh = flatten(parse_document("b", bake_file(path, {{.for_unity = true}}).glb));
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        mesh.positions[i].x *= -1;
        for (const char* name : {"TEXCOORD_1", "TEXCOORD_2"}) {
            mesh.attributes[name][i].y = 1 - mesh.attributes[name][i].y;
        }
    }
    const glm::dmat3 mirror(-1, 0, 0, 0, 1, 0, 0, 0, 1);
    CHECK(glm::distance(decode(mesh, 6).origin, dvec3(-3, 2, 1)) < 2e-6);
    CHECK(distance_between(decode(mesh, 6).axes, mirror * plain.axes * mirror) < 1e-6);
}

TEST_CASE("baked objects keep their origins when they join one draw", "[mesh]") {
    const Sandbox box;
    GltfBuilder file;
    add_box(file, {0.2, 0.4, 0.6});
    file.json["nodes"].push_back(Json::parse(R"({"mesh": 0, "scale": [5, 5, 5], "rotation": [0, 1, 0, 0]})"));
    const Mesh mesh = flatten(parse_document("b", bake_file(file.write(box), {}).glb));
    CHECK(glm::distance(decode(mesh, 36).origin, dvec3(-15, 10, -5)) < 1e-5);
    file.json["nodes"][1]["scale"][0] = 4;
    CHECK_THROWS_WITH(flatten(parse_document("b", bake_file(file.write(box), {}).glb)), Contains("unevenly scaled"));
}

TEST_CASE("bake warns when 8-bit colours would be too coarse", "[mesh]") {
    const auto [half, warns] = GENERATE(table<double, bool>({{0.005, true}, {0.5, false}, {50, true}}));
    const Sandbox box;
    GltfBuilder file;
    add_box(file, dvec3(half));
    CHECK((bake_file(file.write(box), {}).warnings.find("8-bit colours") != std::string::npos) == warns);
}

TEST_CASE("other people's meshes bake, and Assimp finds their bones and animations", "[mesh]") {
    const std::string name =
        GENERATE("Box.glb", "BoxVertexColors.glb", "Fox.glb", "MeshPrimitiveModes.gltf", "RiggedSimple.glb",
                 "SimpleSparseAccessor.gltf", "UnicodeExternal/Unicode❤♻Test.gltf");
    if (const auto path = sample_file("meshes/" + name)) {
        const Sandbox box;
        box.must(fmt::format("vfxgen bake '{}' -o b.glb --overwrite", path->string()));
        const auto counts = [&](const std::string& file) {
            return box.must("assimp info '" + file + "' -r | grep -E '^(Bones|Anim|Faces)'");
        };
        CHECK(counts("b.glb") == counts(*path));
    }
}

} // namespace
} // namespace testing::baking
