#include "kernels/near.hpp"
#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "vfxgen/support/files.hpp"

#include <nlohmann/json.hpp>

namespace kernel_test::raymarch {
namespace {

using namespace vfx;
using testing::Json;

float4 random_turn(Draw& draw) {
    const float3 axis = draw.unit();
    return quat_from_axis_angle(axis, draw.number(-6, 6));
}

TEST_CASE("quaternions compose, invert and come back from their axes", "[kernels]") {
    CHECK_THAT(quat_rotate(quat_from_axis_angle(float3(0, 0, 1), radians(90.0f)), float3(1, 0, 0)),
               Near(float3(0, 1, 0)));
    Draw draw(61);
    for (int i = 0; i < trials; ++i) {
        const float4 a = random_turn(draw);
        const float4 b = random_turn(draw);
        const float3 v = draw.vector(-5, 5);
        REQUIRE_THAT(quat_rotate(quat_multiply(a, b), v), Near(quat_rotate(a, quat_rotate(b, v))));
        REQUIRE_THAT(quat_rotate(quat_conjugate(a), quat_rotate(a, v)), Near(v));
        REQUIRE_THAT(quat_rotate(quat_from_basis(quat_to_basis(a)), v), Near(quat_rotate(a, v)));
        // The tangent leans toward the normal, as it does between two bones.
        const Basis frame = quat_to_basis(a);
        REQUIRE_THAT(axes(skinned_axes(2.0f * frame.z, frame.x + 0.5f * frame.z, b)),
                     Near(axes(quat_to_basis(quat_multiply(a, b)))));
        REQUIRE(all_finite(axes(skinned_axes(draw.awkward_vector(), float3(0), b))));
    }
}

TEST_CASE("the shapes and their blends have known distances", "[kernels]") {
    CHECK(sphere_distance(float3(0, 3, 4), 2) == Approx(3));
    CHECK(box_distance(float3(4, 6, 0), float3(1, 2, 3), 0) == Approx(5));
    CHECK(box_distance(float3(0), float3(1, 2, 3), 0.5f) == Approx(-1));
    CHECK(box_distance(float3(3, 5, 0), float3(1, 2, 3), 1) == Approx(4));
    CHECK(torus_distance(float3(0, 5, 4), 2, 1) == Approx(4));
    CHECK(capsule_distance(float3(3, 0, -6), 2, 1) == Approx(4));
    CHECK(cylinder_distance(float3(4, 0, -6), 2, 1) == Approx(5));
    CHECK(cylinder_distance(float3(0, 0, 1.5f), 2, 1) == Approx(-0.5));
    const float3 half_size(0.14f, 0.5f, 0.8f);
    for (const float3 touching : {float3(0, 0, 0.8f), float3(0, -0.5f, 0.3f), float3(0.14f, 0.36f, 0)}) {
        CHECK(link_distance(touching, half_size) == Approx(0).margin(1e-6));
    }
    CHECK(link_distance(float3(0), half_size) == Approx(0.22));
    CHECK(smooth_union(1, 2, 0) == 1);
    CHECK(smooth_union(1, 1, 2) == Approx(0.5));
    CHECK(smooth_intersection(1, 1, 2) == Approx(1.5));
    CHECK(smooth_subtraction(-3, -1, 0.5f) == 1);
}

TEST_CASE("a march ends soundly when it starts inside, leaves the surface or runs out of steps", "[kernels]") {
    const auto ball = [](float3 p) { return sphere_distance(p, 1); };
    const float3 ahead(0, 0, 1);
    CHECK_THAT(march({float3(0, 0, -0.5f), ahead}, 1, ball).position, Near(float3(0, 0, -0.5f)));
    CHECK_THAT(march({float3(0, 0, 1.0005f), ahead}, 1, ball).position, Near(ahead, 2e-3f));
    const Ray slanted{float3(0.9f, 0, -3), ahead};
    CHECK(march(slanted, 1, ball).found);
    CHECK_FALSE(march(slanted, 1, ball, 3).found);
    CHECK_FALSE(march_box(slanted, float3(0.5f), ball).found);
    Draw draw(62);
    for (int i = 0; i < trials; ++i) {
        const Ray ray{draw.awkward_vector(), i % 2 == 0 ? ahead : draw.unit()};
        const Hit hit = march_box(ray, abs(draw.awkward_vector()), ball);
        REQUIRE(all_finite(Axes{hit.position, hit.normal, float3(hit.travel)}));
    }
}

TEST_CASE("a sphere is hit in any box, under any scale or mirroring", "[kernels]") {
    Draw draw(63);
    for (int i = 0; i < trials; ++i) {
        const float size = pow(10.0f, draw.number(-3, 2));
        const float3 scale = draw.vector(0.5, 2) * float3(i % 2 == 0 ? 1.0f : -1.0f, 1, 1) / size;
        const auto scaling = [](float3 s) { return float4x4(s.x, 0, 0, 0, 0, s.y, 0, 0, 0, 0, s.z, 0, 0, 0, 0, 1); };
        const Object object{scaling(scale), scaling(1.0f / scale)};
        const float4 turn = random_turn(draw);
        // The camera looks at a point of the sphere, along a ray through a corner of the box.
        const float3 corner = quat_rotate(turn, float3(size));
        const float3 normal = quat_rotate(turn, normalize(draw.vector(0.5, 1)));
        const float3 target = scale * 0.5f * size * normal;
        const float3 ray = normalize(target - scale * corner);
        const Camera camera{.view = {.position = target - 6.0f * ray, .forward = ray}};
        const float alpha = 1 / max(size, 1.0f);
        const BoxPoint point =
            box_point(object, corner, float4(float3(0.5f - 0.5f * size * alpha), alpha), quat_to_basis(turn));
        const Surface surface = trace_box(camera, point, [&](float3 p) { return sphere_distance(p, 0.5f * size); });
        INFO("size " << size);
        REQUIRE_THAT(surface.position, Near(target, 3e-4f));
        REQUIRE_THAT(surface.normal, Near(normalize(normal / scale), 1e-3f));
    }
}

/// The camera is at (0, 0, eye) with planes at 1 and 3. The box has side 2, and `side` -1 makes the sphere a hollow.
constexpr const char* sphere_source = R"(
VFX_EXPORT using vfx::quat_rotate;
VFX_EXPORT using vfx::decode_origin;
struct Seen { bool found; float3 position, normal; float depth; };
VFX_EXPORT Seen see(float3 face, float eye, bool orthographic, float radius, float side) {
    const Camera camera = {.view = {.position = float3(0, 0, eye), .orthographic = orthographic}, .near_plane = 1, .far_plane = 3};
    const BoxPoint point = {face, face, float3(1), float3(1, 0, 0), float3(0, 1, 0), float3(0, 0, 1)};
    const Surface surface = trace_box(camera, point, [&](float3 p) { return side * sphere_distance(p, radius); });
    return surface.hit.found ? Seen{true, surface.position, surface.normal, surface.depth} : Seen{};
}
VFX_EXPORT Seen literal_depth() { return see(float3(0, 0, -1), -2.2f, false, 0.7f, 1); }
VFX_EXPORT Seen literal_parallel() { return see(float3(0.6f, 0, 1), -2.8f, true, 1, 1); }
VFX_EXPORT Seen literal_inside() { return see(float3(0, 0, 1), 0, false, 0.5f, -1); }
)";

Json seen(float3 position, float3 normal, float depth) {
    return {{"found", true},
            {"position", {position.x, position.y, position.z}},
            {"normal", {normal.x, normal.y, normal.z}},
            {"depth", depth}};
}

TEST_CASE("decoding and marching give the known values on every target", "[kernels][gpu]") {
    const testing::Effect effect(sphere_source);
    for (const std::string name : {"quat_rotate", "decode_origin"}) {
        Json cases;
        Json results;
        for (const Json& row :
             Json::parse(vfxgen::read_text(testing::project_file("tests/vectors/" + name + ".json"), 1U << 20U))) {
            cases.push_back(row["args"]);
            results.push_back(row["expected"]);
        }
        effect.expect_all(name, cases, results, 5e-6);
    }

    const auto expect_trap = [&](const std::string& literal, const std::string& arguments, const Json& result) {
        effect.expect("see", arguments, result.dump(), 1e-4);
        effect.expect(literal, "[]", result.dump(), 1e-4);
    };
    const float3 back(0, 0, -1);
    // The face is 1.2 away, which is depth 0.25, and the hit 1.5.
    expect_trap("literal_depth", "[[0, 0, -1], -2.2, false, 0.7, 1]", seen(0.7f * back, back, 0.5f));
    expect_trap("literal_parallel", "[[0.6, 0, 1], -2.8, true, 1, 1]",
                seen(float3(0.6f, 0, -0.8f), float3(0.6f, 0, -0.8f), 0.5f));
    // A march from where the line enters the box would stop at once, behind the eye.
    expect_trap("literal_inside", "[[0, 0, 1], 0, false, 0.5, -1]", seen(float3(0, 0, 0.5f), back, 0));

    Draw draw(64);
    Json cases;
    Json results;
    const float3 eye(0, 0, -2.5f);
    for (int i = 0; i < 200; ++i) {
        const float3 face(draw.vector(-1, 1).xy, 1);
        const float3 ray = normalize(face - eye);
        const float closest = -dot(eye, ray);
        const float half_chord_squared = 0.49f - dot(eye, eye) + closest * closest;
        if (abs(half_chord_squared) < 0.02f) {
            continue; // On the silhouette, either answer is right.
        }
        const float3 hit = eye + ray * (closest - sqrt(abs(half_chord_squared)));
        Json miss = seen(float3(0), float3(0), 0);
        miss["found"] = false;
        cases.push_back({{face.x, face.y, face.z}, eye.z, false, 0.7, 1});
        results.push_back(half_chord_squared > 0 ? seen(hit, hit / 0.7f, 1.5f - 1.5f / (hit.z - eye.z)) : miss);
    }
    effect.expect_all("see", cases, results, 1e-4);
}

TEST_CASE("the shapes and quaternions agree on every target", "[kernels][gpu]") {
    std::string exports;
    for (const char* name : {"quat_multiply", "quat_from_axis_angle", "quat_from_basis", "skinned_axes", "box_distance",
                             "capsule_distance", "cylinder_distance", "smooth_intersection", "smooth_subtraction"}) {
        exports += std::string("VFX_EXPORT using vfx::") + name + ";\n";
    }
    testing::Effect(exports).expect_agreement();
}

} // namespace
} // namespace kernel_test::raymarch
