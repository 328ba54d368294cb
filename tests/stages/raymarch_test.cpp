// Baked boxes, from a file to a picture.
#include "assets/meshes/gltf_builder.hpp"
#include "support/stages.hpp"

#include <catch2/catch.hpp>
#include <vfx/kernels.hpp>

namespace testing::raymarch_pictures {
namespace {

using vfx::float3;
using vfx::float4;
using vfxgen::pictures::Picture;

const float4 no_turn(0, 0, 0, 1);

/// Bakes a box whose vertices were turned by `turn`. With `bone` it is skinned, and posed by that rotation.
std::string baked_box(const Sandbox& box, const std::string& name, float3 half_size, float4 turn = no_turn,
                      std::optional<float4> bone = {}) {
    std::vector<float> positions;
    std::vector<float> normals;
    std::vector<float> tangents;
    std::vector<float> weights;
    std::vector<std::uint32_t> indices;
    const auto append = [&](std::vector<float>& to, float3 v) {
        const float3 turned = vfx::quat_rotate(turn, v);
        to.insert(to.end(), {turned.x, turned.y, turned.z});
    };
    for (std::uint32_t face = 0; face < 6; ++face) {
        float3 normal(0);
        normal[static_cast<int>(face / 2)] = face % 2 == 0 ? 1.0F : -1.0F;
        const float3 tangent = normal.zxy;
        for (const float3 corner : {float3(-1, -1, 1), float3(1, -1, 1), float3(1, 1, 1), float3(-1, 1, 1)}) {
            append(positions, half_size * vfx::from_basis({tangent, cross(normal, tangent), normal}, corner));
            append(normals, normal);
            append(tangents, tangent);
            tangents.push_back(1);
            weights.insert(weights.end(), {1, 0, 0, 0});
        }
        for (const std::uint32_t corner : {0U, 1U, 2U, 0U, 2U, 3U}) {
            indices.push_back(4 * face + corner);
        }
    }
    GltfBuilder gltf;
    Json& attributes = gltf.add_mesh(positions, indices)["attributes"];
    attributes["NORMAL"] = gltf.add(normals, "VEC3");
    attributes["TANGENT"] = gltf.add(tangents, "VEC4");
    if (bone) {
        attributes["JOINTS_0"] = gltf.add(std::vector<std::uint8_t>(weights.size()), "VEC4");
        attributes["WEIGHTS_0"] = gltf.add(weights, "VEC4");
        gltf.json["nodes"][0]["skin"] = 0;
        gltf.json["nodes"].push_back({{"rotation", {bone->x, bone->y, bone->z, bone->w}}});
        gltf.json["skins"].push_back({{"joints", Json::array({1})}});
    }
    gltf.write(box, name);
    box.must("vfxgen bake " + name + ".gltf -o " + name + ".glb");
    return box.path() / (name + ".glb");
}

/// Shows the normal in rgb and the depth in alpha. A `side` of -1 makes the sphere a hollow.
constexpr const char* sphere_stages = R"(
struct VFX_MESH Corner {
    VFX_STREAM(Position) float3 position; VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV2) float2 xy; VFX_STREAM(UV3) float2 zw;
};
struct Varyings { VFX_POSITION float4 position; BoxPoint box; };
struct Params { float side = 1; };
struct Result { float4 color; VFX_DEPTH float depth; VFX_DISCARD bool is_miss; };
VFX_VERTEX inline Varyings vert(Corner corner, Camera camera, Object object) {
    const BoxPoint box = box_point(object, corner.position, corner.color, quat_to_basis(float4(corner.xy, corner.zw)));
    return {to_clip(camera, box.world), box};
}
VFX_CULL(Front) VFX_FRAGMENT inline Result frag(Varyings pixel, Camera camera, Params params) {
    const Surface surface = trace_box(camera, pixel.box, [&](float3 p) { return params.side * sphere_distance(p, 0.75f); });
    return {float4(0.5f + 0.5f * surface.normal, surface.depth), surface.depth, !surface.hit.found};
})";

TEST_CASE("a sphere in a baked box has its analytic normal and depth in pictures", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", std::string("#include <vfx/kernels.hpp>\nusing namespace vfx;") + sphere_stages);
    // `render` scales the box to side 2.4, so the sphere's radius is 0.9.
    constexpr std::uint32_t side = 33;
    constexpr float height = 1.205F;
    vfxgen::draw::Settings settings{.assignments = {"near_plane=1", "far_plane=3"},
                                    .mesh = baked_box(box, "cube", float3(1)),
                                    .size = {{side, side}},
                                    .eye = {{0, height, -2.4F}},
                                    .look_at = {{0, height, 0}}};
    const float slope = std::tan(vfx::radians(20.0F));
    const float aside = slope * 16 / side; // Eight pixels right of the centre, at a distance of 1.
    float3 normal;
    float centre_depth = 0;
    float depth = 0;
    // The kernel tests run each of these cases on every target.
    std::vector<std::string> targets{"glsl"};
    SECTION("the face is 1.2 away and the hit 1.5, which is depth 0.5") {
        targets = drawing_targets(box.path() / "a.vfx.hpp");
        const float3 ray = normalize(float3(aside, 0, 1));
        const float closest = 2.4F * ray.z;
        const float3 hit = ray * (closest - std::sqrt(0.81F - 5.76F + closest * closest));
        normal = (hit - float3(0, 0, 2.4F)) / 0.9F;
        centre_depth = 0.5F;
        depth = 1.5F - 1.5F / hit.z;
    }
    SECTION("an orthographic camera's rays are parallel") {
        settings.orthographic = true;
        const float x = 2.4F * aside / 0.9F;
        normal = float3(x, 0, -std::sqrt(1 - x * x));
        centre_depth = 0.25F;
        depth = (1.4F + 0.9F * normal.z) / 2;
    }
    SECTION("from inside the box, the march starts at the eye") {
        settings.assignments = {"near_plane=0.6", "far_plane=1.8", "side=-1"};
        settings.eye = {0, height, 0};
        settings.look_at = {0, height, 1};
        normal = -normalize(float3(aside, 0, 1));
        centre_depth = 0.5F;
        depth = 1.5F + 1 / normal.z;
    }
    for (const std::string& target : targets) {
        const Picture picture = draw(box.path() / "a.vfx.hpp", target, settings);
        const Json centre = picture.pixels[side * side / 2];
        const Json beside = picture.pixels[side * side / 2 + 8];
        INFO(target << ": " << centre << beside);
        CHECK(difference(centre, {0.5, 0.5, 0, centre_depth}) < 2e-3);
        CHECK(difference(beside, {0.5 + normal.x / 2, 0.5, 0.5 + normal.z / 2, depth}) < 2e-3);
    }
}

TEST_CASE("a box turned by a bone renders like one turned before baking", "[stages][gpu]") {
    const Sandbox box;
    box.must(R"(cp "$PROJECT/examples/chain.vfx.hpp" .)");
    box.write("skinned.vfx.hpp", "#define SKINNED\n#include \"chain.vfx.hpp\"\n");
    const float3 half_size(0.14F, 0.5F, 0.8F);
    const float4 rest = vfx::quat_from_axis_angle(normalize(float3(1, 2, 0)), 0.6F);
    const float4 bone = vfx::quat_from_axis_angle(float3(0, 1, 0), vfx::radians(90.0F));
    const std::string posed = baked_box(box, "posed", half_size, rest, bone);
    const auto picture = [&](const char* effect, const char* target, const std::string& mesh) {
        return draw(box.path() / effect, target, {.mesh = mesh, .size = {{96, 64}}});
    };
    const Picture expected =
        picture("chain.vfx.hpp", "glsl", baked_box(box, "turned", half_size, vfx::quat_multiply(bone, rest)));
    for (const char* target : {"hlsl", "msl"}) {
        INFO(target);
        CHECK(count_differences(picture("skinned.vfx.hpp", target, posed), expected) <= 4); // On the silhouette.
    }
    CHECK(count_differences(picture("chain.vfx.hpp", "glsl", posed), expected) > 200);
}

TEST_CASE("16,000 boxes hide each other as one repeated field does, by the depth that they write", "[stages][gpu]") {
    const Sandbox box;
    box.must(R"(cp "$PROJECT/examples/chain.vfx.hpp" .)");
    // Wires must be several pixels wide, because a driver may move a corner by 1/32 of a pixel.
    const vfxgen::draw::Settings settings{.scene = "mail", .size = {{320, 200}}, .eye = {{0.1F, 0.3F, -0.3F}}};
    const Picture repeated = draw(project_file("tools/bench/effects/repetition.vfx.hpp"), "glsl", settings);
    CHECK(count_differences(draw(box.path() / "chain.vfx.hpp", "glsl", settings), repeated, 0.05F) <
          repeated.pixels.size() / 100);
    box.edit("chain.vfx.hpp", "return shade_link(trace_box(camera, pixel.box, link), camera, light, fog, params);",
             "Surface flat = trace_box(camera, pixel.box, link); flat.depth = pixel.position.z; return "
             "shade_link(flat, camera, light, fog, params);");
    CHECK(count_differences(draw(box.path() / "chain.vfx.hpp", "glsl", settings), repeated, 0.05F) >
          repeated.pixels.size() / 20);
}

} // namespace
} // namespace testing::raymarch_pictures
