#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <vfx/vfx.hpp>

namespace testing {
namespace {

constexpr std::size_t size_limit = 1U << 24U;

vfx::float3 to_vector(const Json& value) {
    return {value[0].get<float>(), value[1].get<float>(), value[2].get<float>()};
}
Json to_array(vfx::float3 v) { return {v.x, v.y, v.z}; }

TEST_CASE("the kernels match their double-precision vectors on every target", "[kernels][gpu]") {
    // Where a sine takes part, the bound is its allowed error of 0.0008 times what multiplies it.
    const std::map<std::string, double> tolerances{
        {"freeform_stretch", 2e-5}, {"billboard_basis", 1e-6}, {"pulse_scale", 2e-3},
        {"swing_y", 1e-2},          {"soft_fade", 5e-6},       {"flipbook_blend", 1e-6},
        {"dissolve_life", 1e-6},    {"dissolve_fade", 1e-6},   {"dissolve_curl", 5e-3}};
    std::string exports;
    for (const auto& [name, tolerance] : tolerances) {
        exports += "VFX_EXPORT using vfx::" + name + ";\n";
    }
    const Effect effect(exports);
    for (const auto& [name, tolerance] : tolerances) {
        Json cases;
        Json results;
        for (const Json& row :
             Json::parse(vfxgen::read_text(project_file("tests/vectors/" + name + ".json"), size_limit))) {
            cases.push_back(row["args"]);
            results.push_back(row["expected"]);
        }
        effect.expect_all(name, cases, results, tolerance);
    }
}

TEST_CASE("the kernels that no example exports agree on every target", "[kernels][gpu]") {
    std::string exports;
    for (const char* name : {"tile_uv", "flipbook_uv", "flipbook_frames", "eye_depth", "stored_depth", "fog_visibility",
                             "apply_fog", "mapped_normal", "shade", "to_clip", "view_depth", "transform_point",
                             "transform_direction", "transform_normal", "world_normal"}) {
        exports += std::string("VFX_EXPORT using vfx::") + name + ";\n";
    }
    Effect(exports).expect_agreement();
}

// SwiftShader's sine is too coarse for this bound.
TEST_CASE("stretched_corner matches the quads that Unity made", "[kernels][gpu][not_SwiftShader]") {
    const std::optional<std::filesystem::path> path = sample_file("unity_stretch_quads.jsonl");
    Json cases;
    Json results;
    for (const std::string& line : vfxgen::split(path ? vfxgen::read_text(*path, size_limit) : "", '\n')) {
        const Json quad = Json::parse(line);
        const vfx::float3 forward = normalize(to_vector(quad["camera_look_at"]) - to_vector(quad["camera_position"]));
        const vfx::float3 right = normalize(cross(vfx::float3(0, 1, 0), forward));
        const Json view{{"position", quad["camera_position"]},
                        {"right", to_array(right)},
                        {"up", to_array(cross(forward, right))},
                        {"forward", to_array(forward)}};
        Json sprite{{"rotation", vfx::radians(quad["rotation_deg"].get<float>())}};
        Json stretch;
        for (const char* key : {"center", "velocity", "size"}) {
            sprite[key] = quad[key];
        }
        for (const char* key : {"length_scale", "velocity_scale", "freeform", "rotate_with_stretch", "pivot"}) {
            stretch[key] = quad[key];
        }
        for (std::size_t i = 0; i < 4; ++i) {
            cases.push_back({sprite, view, stretch, quad["uv"][i]});
            results.push_back(quad["corners"][i]);
        }
    }
    if (path) {
        Effect::from_file(project_file("examples/stretch.vfx.hpp"))
            .expect_all("stretched_corner", cases, results, 2e-4);
    }
}

} // namespace
} // namespace testing
