#include "vfxgen/draw/scenes/particles.hpp"

#include "draw/scenes/scene_maths.hpp"
#include "vfxgen/pipeline/streams/unity_streams.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>

namespace vfxgen::scenes {
using testing::projected;
using testing::xyz;

TEST_CASE("every cloud supplies all of Unity's streams") {
    CloudRequest request{.name = GENERATE(from_range(cloud_names())),
                         .instanced = GENERATE(false, true),
                         .time = GENERATE(0.0F, -3.7F, 1e30F),
                         .count = 20};
    for (const streams::UnityStream& stream : streams::unity_streams()) {
        request.streams.emplace_back(stream.name);
    }
    const Geometry geometry = make_cloud(request).geometry;
    REQUIRE(geometry.streams.size() + geometry.instance_streams.size() == 53);
    CHECK(geometry.transforms.size() == (request.instanced ? 20 : 0));
    for (const streams::UnityStream& stream : streams::unity_streams()) {
        CAPTURE(request.name, stream.name);
        const bool per_instance = request.instanced && (stream.name == "Color" || stream.value() >= 8);
        const auto& column = (per_instance ? geometry.instance_streams : geometry.streams).at(std::string(stream.name));
        CHECK(column.size() == (per_instance ? 20 : geometry.vertex_count));
        for (unsigned k = 0; k < 4; ++k) {
            const auto zero = [&](const Float4& value) { return value[k] == 0; };
            CHECK(std::ranges::all_of(column, [&](const Float4& value) { return std::isfinite(value[k]); }));
            if (k >= stream.components) {
                CHECK(std::ranges::all_of(column, zero));
            } else if (request.name == "debris" && request.time == 0 && stream.components > 1 && request.instanced) {
                CHECK_FALSE(std::ranges::all_of(column, zero));
            }
        }
    }
}

TEST_CASE("a cloud depends on its seed and time alone") {
    const std::string name = GENERATE(from_range(cloud_names()));
    const auto streams_at = [&](std::uint64_t seed, float time) {
        return make_cloud({name, {"Position", "AgePercent"}, false, seed, time}).geometry.streams;
    };
    CHECK((streams_at(1, 0) == streams_at(1, 0)));
    CHECK((streams_at(1, 0) != streams_at(2, 0)));
    CHECK((streams_at(1, 0) != streams_at(1, 0.5F)));
}

TEST_CASE("quads are clockwise, face the adjusted camera and run from far to near") {
    const Scene scene = make_cloud({.name = GENERATE(from_range(cloud_names())),
                                    .streams = {"Position", "Normal", "Tangent", "UV", "Center"},
                                    .count = 40,
                                    .adjust = [](Viewpoint& view) { view = {.eye = {9, 6, 4}, .roll = 120}; }});
    const Matrix matrix = view_projection(scene.viewpoint, 1);
    const Columns& streams = scene.geometry.streams;
    const auto position = [&](std::size_t i) { return xyz(streams.at("Position")[i]); };
    const std::vector<std::uint32_t>& indices = scene.geometry.indices;
    REQUIRE(indices.size() == 240);
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const auto corner = [&](std::size_t k) { return projected(matrix, position(indices[i + k])); };
        REQUIRE(cross(corner(1) - corner(0), corner(2) - corner(0)).z < 0);
    }
    float previous = 1;
    for (std::size_t i = 0; i < 160; i += 4) {
        REQUIRE(streams.at("UV")[i + 1] == Float4{0, 1, 0, 0});
        REQUIRE(streams.at("UV")[i + 3] == Float4{1, 0, 0, 0});
        const float3 normal = xyz(streams.at("Normal")[i]);
        const Float4 tangent = streams.at("Tangent")[i];
        REQUIRE(dot(normal, to_vector(axes_of(scene.viewpoint).forward)) == Approx(-1));
        REQUIRE(dot(xyz(tangent), normalize(position(i + 3) - position(i))) == Approx(1));
        REQUIRE(dot(cross(normal, xyz(tangent)) * tangent[3], normalize(position(i + 1) - position(i))) == Approx(1));
        const float depth = projected(matrix, xyz(streams.at("Center")[i])).z;
        REQUIRE(depth <= previous + 1e-6F);
        previous = depth;
    }
}

TEST_CASE("with AnimBlend, UV and UV2 are the current and next cell of the sheet") {
    const Columns streams = make_cloud({"smoke", {"UV", "UV2", "AnimBlend", "AgePercent"}}).geometry.streams;
    const auto frame_at = [](const Float4& bottom_left) { return 4 * bottom_left[0] + 4 * (3 - 4 * bottom_left[1]); };
    for (std::size_t i = 0; i < streams.at("UV").size(); i += 4) {
        const float frame = frame_at(streams.at("UV")[i]);
        REQUIRE(frame + streams.at("AnimBlend")[i][0] == std::min(16 * streams.at("AgePercent")[i][0], 15.0F));
        REQUIRE(frame_at(streams.at("UV2")[i]) == std::min(frame + 1, 15.0F));
        REQUIRE(distance(xyz(streams.at("UV")[i + 2]) - xyz(streams.at("UV")[i]), float3(0.25F, 0.25F, 0)) == 0);
    }
}

TEST_CASE("Velocity is the rate at which Center moves") {
    const std::string name = GENERATE("smoke", "sparks", "debris");
    const auto at = [&](float time) {
        return make_cloud({name, {"Center", "Velocity"}, true, 4, time, 1}).geometry.instance_streams;
    };
    for (const float time : {0.0F, 0.4F, 0.9F}) {
        const float3 step = xyz(at(time + 0.001F).at("Center")[0]) - xyz(at(time - 0.001F).at("Center")[0]);
        CHECK(distance(step / 0.002F, xyz(at(time).at("Velocity")[0])) < 0.01F);
    }
}

TEST_CASE("grass stands on the ground, and smoke cuts it") {
    const Columns grass = make_cloud({"grass", {"Center", "SizeXY"}, true}).geometry.instance_streams;
    CHECK(std::ranges::equal(grass.at("Center"), grass.at("SizeXY"),
                             [](const Float4& center, const Float4& size) { return center[1] == size[1] / 2; }));
    const Columns smoke = make_cloud({"smoke", {"Position"}}).geometry.streams;
    CHECK(std::ranges::count_if(smoke.at("Position"), [](const Float4& p) { return p[1] < -0.1F; }) >= 6);
}

TEST_CASE("a few particles still show in a small picture") {
    const Scene scene = make_cloud({.name = GENERATE(from_range(cloud_names())), .streams = {"Position"}, .count = 48});
    const Matrix matrix = view_projection(scene.viewpoint, 64.0F / 48);
    int shown = 0;
    for (std::size_t i = 0; i < scene.geometry.vertex_count; i += 4) {
        const auto pixel = [&](std::size_t k) {
            return projected(matrix, xyz(scene.geometry.streams.at("Position")[i + k])).xy * float2(32, 24);
        };
        shown += all(abs(pixel(0) + pixel(2)) < float2(64, 48)) && distance(pixel(0), pixel(1)) > 2 ? 1 : 0;
    }
    CHECK(shown >= 38);
}

TEST_CASE("instances are closed chunks, placed at their centres, with 8-bit colours") {
    const Geometry chunks = make_cloud({"debris", {"Position", "Normal", "Center", "Color"}, true}).geometry;
    float3 area;
    for (std::size_t i = 0; i < chunks.indices.size(); i += 3) {
        const auto corner = [&](std::size_t k) { return xyz(chunks.streams.at("Position")[chunks.indices[i + k]]); };
        const float3 front = cross(corner(1) - corner(0), corner(2) - corner(0));
        CHECK(dot(front, corner(0)) > 0);
        CHECK(dot(normalize(front), xyz(chunks.streams.at("Normal")[chunks.indices[i]])) == Approx(1));
        area += front;
    }
    CHECK(length(area) < 1e-5F);
    for (std::size_t i = 0; i < chunks.transforms.size(); ++i) {
        REQUIRE(distance(projected(chunks.transforms[i], float3(0)), xyz(chunks.instance_streams.at("Center")[i])) ==
                0);
        for (const float channel : chunks.instance_streams.at("Color")[i]) {
            REQUIRE(channel == std::round(channel * 255) * static_cast<float>(1.0 / 255));
        }
    }
}

TEST_CASE("odd requests for a cloud get a clear answer") {
    CHECK_THROWS_WITH(make_cloud({"smok"}), Catch::Contains("'smok'; choose from smoke, sparks, grass, debris"));
    CHECK_THROWS_WITH(make_cloud({.count = 200'001}), Catch::Contains("at most 200000"));
    CHECK_THROWS_WITH(make_cloud({.time = NAN}), Catch::Contains("finite"));
    CHECK(make_cloud({.count = 0}).geometry.indices.empty());
    CHECK(make_cloud({"smoke", {"Heat", "Size", "SizeXYZW", "Custom1Y"}}).geometry.streams.empty());
}

} // namespace vfxgen::scenes
