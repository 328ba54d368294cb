#include <catch2/catch.hpp>
#include <vfx/kernels/particles.hpp>
#include <vfx/kernels/ribbon.hpp>
#include <vfx/kernels/sort.hpp>

#include <set>

namespace testing::particles {
namespace {

using vfx::float3;

constexpr unsigned draws = 20'000;

TEST_CASE("a pool gives each slot once, and again when it comes back", "[kernels]") {
    vfx::array<unsigned, 3> slots{};
    int count = 0;
    for (unsigned thread = 0; thread < 8; ++thread) {
        vfx::fill_pool({slots.elements}, {&count}, 3, thread);
    }
    const auto take = [&] { return vfx::take_from_pool({slots.elements}, {&count}); };
    CHECK(std::vector{take(), take(), take(), take()} == std::vector{0, 1, 2, -1});
    vfx::return_to_pool({slots.elements}, {&count}, 1);
    CHECK(std::vector{take(), take()} == std::vector{1, -1});
}

TEST_CASE("emitters fill their shapes evenly, at the rate that is asked", "[kernels]") {
    const float3 axis = vfx::normalize(float3(1, 2, -2));
    unsigned emitted = 0;
    float cosines = 0;
    unsigned in_half_ball = 0;
    unsigned in_half_disc = 0;
    float worst = 0;
    for (unsigned i = 0; i < draws; ++i) {
        const float3 random = vfx::hash_float3(i + draws);
        const float3 direction = vfx::emit_in_cone(axis, 1, random.xy);
        emitted += vfx::emitted_in({0.01F, i}, 25);
        cosines += vfx::dot(direction, axis);
        worst =
            vfx::max(worst, vfx::max(vfx::abs(vfx::length(direction) - 1), vfx::cos(1.0F) - vfx::dot(direction, axis)));
        in_half_ball += vfx::length(vfx::emit_in_sphere(random)) < 0.5F ? 1U : 0U;
        in_half_disc += vfx::length(vfx::emit_in_disc(random.xy)) < 0.5F ? 1U : 0U;
    }
    CHECK(worst < 1e-5F);
    CHECK(emitted == Approx(draws / 4).epsilon(0.04));
    CHECK(cosines / draws == Approx((1 + vfx::cos(1.0F)) / 2).epsilon(0.005));
    CHECK(in_half_ball == Approx(draws / 8).epsilon(0.06));
    CHECK(in_half_disc == Approx(draws / 4).epsilon(0.04));
    CHECK(vfx::all(vfx::emit_in_box(float3(1, 2, 3), float3(0, 0.5F, 1)) == float3(-1, 0, 3)));
}

TEST_CASE("drag does not depend on the steps, and a bounce turns only what moves inward", "[kernels]") {
    CHECK(vfx::apply_drag(vfx::apply_drag(float3(4), 2, 0.1F), 2, 0.4F).x == Approx(4 * vfx::exp(-1.0F)));
    const float3 up(0, 1, 0);
    const vfx::Bounce bounce{0.5F, 0.25F};
    const vfx::Motion hit = vfx::collide_with_plane({float3(1, 0, 0), float3(4, -2, 0)}, up, 1, bounce);
    CHECK(vfx::all(hit.position == float3(1, 1, 0) && hit.velocity == float3(3, 1, 0)));
    CHECK(vfx::all(vfx::collide_with_plane({float3(0), float3(4, 2, 0)}, up, 1, bounce).velocity == float3(4, 2, 0)));
    const vfx::Motion ball = vfx::collide_with_field(
        {float3(0.5F, 0, 0), float3(-2, 0, 0)}, [](float3 p) { return vfx::length(p) - 1; }, 0.01F, bounce);
    CHECK(ball.position.x == Approx(1));
    CHECK(ball.velocity.x == Approx(1));
}

TEST_CASE("a ribbon's quads join, and its edge faces the camera", "[kernels]") {
    std::set<std::pair<unsigned, float>> corners;
    for (unsigned vertex = 0; vertex < vfx::ribbon_vertices(5); ++vertex) {
        corners.emplace(vfx::ribbon_vertex(vertex).point, vfx::ribbon_vertex(vertex).side);
    }
    CHECK(corners.size() == 10);
    const float3 point(0, 0, 5);
    CHECK(vfx::ribbon_corner({}, point - float3(1, 0, 0), point, point + float3(1, 0, 0), 0.5F).y ==
          Approx(-0.5).epsilon(0.01));
    CHECK(vfx::all(vfx::ribbon_corner({}, point, point, point, 0.5F) == point));
}

static_assert(vfx::sort_size(1) == 256 && vfx::sort_passes(256) == 1 && vfx::sort_passes(257) == 3);

} // namespace
} // namespace testing::particles
