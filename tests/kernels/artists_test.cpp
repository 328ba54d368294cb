// The kernels that <vfx/kernels.hpp> leaves out.
#include "support/effect.hpp"
#include "vfxgen/support/random.hpp"

#include <catch2/catch.hpp>
#include <vfx/kernels/erosion.hpp>
#include <vfx/kernels/flow.hpp>
#include <vfx/kernels/polar.hpp>
#include <vfx/kernels/ramps.hpp>
#include <vfx/kernels/screen.hpp>
#include <vfx/kernels/simplex.hpp>
#include <vfx/kernels/six_way.hpp>
#include <vfx/kernels/voronoi.hpp>

namespace testing::artists {
namespace {

using vfx::float2;
using vfx::float3;
using vfx::float4;

float3 some_point(vfxgen::Random& random) {
    return float3{random.between(-8, 8), random.between(-8, 8), random.between(-8, 8)};
}

TEST_CASE("simplex noise fills its range, has its slope, and its curl has no sources", "[kernels]") {
    vfxgen::Random random(3);
    constexpr float step = 1e-3F;
    float2 largest(0);
    for (int i = 0; i < 2000; ++i) {
        const float3 p = some_point(random);
        const float4 noise = vfx::simplex_noise_with_slope(p);
        largest = vfx::max(largest, vfx::abs(float2(noise.w, vfx::simplex_noise_2d(p.xy))));
        float divergence = 0;
        for (int axis = 0; axis < 3; ++axis) {
            float3 aside(0);
            aside[axis] = step;
            REQUIRE((vfx::simplex_noise(p + aside) - vfx::simplex_noise(p - aside)) / (2 * step) ==
                    Approx(noise[axis]).margin(0.02));
            divergence += (vfx::curl_noise(p + aside) - vfx::curl_noise(p - aside))[axis] / (2 * step);
        }
        REQUIRE(std::fabs(divergence) < 0.1F);
        REQUIRE(std::fabs(vfx::fbm({}, p)) <= 1);
    }
    CHECK((vfx::all(largest > 0.6F) && vfx::all(largest <= 1.0F)));
}

TEST_CASE("Voronoi without jitter is the lattice, and with it has no jumps", "[kernels]") {
    CHECK(vfx::voronoi(float3(-2.5F, 0.5F, 0.7F), 0).nearest == Approx(0.2));
    CHECK(vfx::voronoi_2d(float2(3.1F, -0.5F), 0).second == Approx(0.6));
    vfxgen::Random random(4);
    for (int i = 0; i < 500; ++i) {
        const float3 p = float3(vfx::round(some_point(random).x), some_point(random).yz);
        const float3 aside(1e-3F, 0, 0);
        REQUIRE(vfx::voronoi(p - aside, 0.46F).nearest == Approx(vfx::voronoi(p + aside, 0.46F).nearest).margin(3e-3));
    }
}

TEST_CASE("erosion, flow, six-way light, polar coordinates and keys give their known values", "[kernels]") {
    CHECK((vfx::erode({}, 0, 0).alpha == Approx(1) && vfx::erode({}, 0, 0).edge == Approx(0).margin(1e-6) &&
           vfx::erode({}, 1, 1).alpha == 0));
    const vfx::FlipbookFrames phases = vfx::flow_phases(float2(0.5F), float2(1, 0.5F), 0.2F, 0.75F);
    CHECK((phases.uv.x == Approx(0.45) && phases.next_uv.x == Approx(0.55) && phases.blend == 0.5F));
    CHECK(vfx::flow_phases(float2(0), float2(1), 1, 2).blend == 1);
    const vfx::FlipbookFrames moved = vfx::follow_motion({float2(0), float2(0), 0.25F}, float2(1), float2(1), 0.1F);
    CHECK((moved.uv.x == Approx(-0.025) && moved.next_uv.y == Approx(0.075)));

    const vfx::Basis frame{float3(0, 0, 1), float3(0, 1, 0), float3(-1, 0, 0)};
    CHECK(vfx::six_way_light({float3(1, 2, 3), float3(4, 5, 6)}, frame, float3(0.6F, 0.8F, 0)) ==
          Approx(0.36 * 6 + 0.64 * 2));

    const float2 polar = vfx::to_polar(float2(0.5F, 0.25F), float2(0.5F));
    CHECK((polar.x == 0.5F && polar.y == Approx(0.75)));
    CHECK(vfx::distance(vfx::from_polar(polar, float2(0.5F)), float2(0.5F, 0.25F)) < 1e-6F);
    CHECK(vfx::distance(vfx::twirl(float2(1, 0.5F), float2(0.5F), 0.25F), float2(0.5F, 1)) < 1e-6F);

    const vfx::array<vfx::GradientKey, 3> colors{{{0.2F, float4(1)}, {0.6F, float4(3)}, {0.6F, float4(7)}}};
    CHECK((vfx::gradient_at(colors, 0).x == 1 && vfx::gradient_at(colors, 0.3F).x == Approx(1.5) &&
           vfx::gradient_at(colors, 0.7F).x == 7));
    // t^3, and then level.
    const vfx::array<vfx::CurveKey, 3> cubic{{{0, 0, 0, 0}, {2, 8, 12, 0}, {3, 8, 0, 0}}};
    CHECK((vfx::curve_at(cubic, 1.5F) == Approx(3.375) && vfx::curve_at(cubic, 2.5F) == 8 &&
           vfx::curve_at(cubic, -1) == 0));
}

TEST_CASE("a pixel's ray and the inverse matrix lead back to the pixel", "[kernels]") {
    const bool is_orthographic = GENERATE(false, true);
    // At (1, 2, 3), looking along +X, and off its centre.
    vfx::Camera camera{
        .view = {float3(1, 2, 3), float3(0, 0, -1), float3(0, 1, 0), float3(1, 0, 0), float3(0), is_orthographic},
        .size = float2(200, 100)};
    camera.view_projection =
        vfx::float4x4(float4(0.1F, 0, -0.5F, 1.4F), float4(0, 1, 0, -2), float4(1.01F, 0, 0, -1.3F),
                      is_orthographic ? float4(0, 0, 0, 1) : float4(1, 0, 0, -1));
    const float3 world = vfx::at_eye_depth(camera.view, vfx::pixel_ray(camera, float2(150, 10)), 4);
    const float4 clip = vfx::to_clip(camera, world);
    CHECK(vfx::distance(clip.xy / clip.w, float2(0.5F, 0.8F)) < 1e-5F);
    CHECK(vfx::view_depth(camera.view, world) == Approx(4));
    CHECK(vfx::distance(vfx::mul(vfx::inverse_view_projection(camera), clip), float4(world, 1)) < 1e-4F);
}

TEST_CASE("the artists' kernels are portable, and agree on every target", "[kernels][gpu]") {
    std::string source;
    for (const char* header : {"erosion", "flow", "polar", "ramps", "simplex", "six_way", "voronoi"}) {
        source += std::string("#include <vfx/kernels/") + header + ".hpp>\n";
    }
    for (const char* name :
         {"simplex_noise_2d", "simplex_noise_with_slope", "curl_noise", "fbm", "voronoi_2d", "voronoi", "erode",
          "flow_phases", "follow_motion", "six_way_light", "to_polar", "from_polar", "twirl"}) {
        source += std::string("VFX_EXPORT using vfx::") + name + ";\n";
    }
    Effect(source + R"(constexpr array<CurveKey, 2> swell{{{0.1f, 0.0f, 0.0f, 3.0f}, {0.9f, 1.0f}}};
constexpr array<GradientKey, 2> cooling{{{0.1f, float4(1.0f)}, {0.9f, float4(0.2f)}}};
VFX_EXPORT float4 over_life(VFX_RANGE(0, 1) float age) { return gradient_at(cooling, age) * curve_at(swell, age); })")
        .expect_agreement({300});
}

TEST_CASE("a program that has these names for itself still compiles", "[kernels][released]") {
    CHECK(refusal_of(R"(#include <vfx/kernels.hpp>
struct Texture3D { float Voronoi, PixelRay; };
inline float simplex_noise(float3 p) { return p.x; }
inline float curl_noise(float3 p) { return p.y; }
VFX_EXPORT float fbm(Texture3D t, float3 p) { return t.Voronoi + simplex_noise(p) + curl_noise(p); })") == "accepted");
}

} // namespace
} // namespace testing::artists
