#include "near.hpp"

namespace kernel_test {
namespace {

using namespace vfx;

Quad corners(const Sprite& sprite, const View& view, const Billboard& billboard) {
    return quad_of([&](float2 uv) { return billboard_corner(sprite, view, billboard, uv); });
}

/// The quad about the origin with these edges along u and v.
Quad spanning(const float3& u, const float3& v) { return {(-u - v) / 2, (u - v) / 2, (u + v) / 2, (v - u) / 2}; }

Alignment each_alignment() {
    return GENERATE(Alignment::view, Alignment::facing, Alignment::horizontal, Alignment::vertical, Alignment::world,
                    Alignment::local, Alignment::velocity);
}

const Quad unit_quad{{{-0.5f, -0.5f, 0}, {0.5f, -0.5f, 0}, {0.5f, 0.5f, 0}, {-0.5f, 0.5f, 0}}};

TEST_CASE("billboard_basis is orthonormal and points at the camera", "[kernels][billboard]") {
    Draw draw(1);
    for (int trial = 0; trial < trials; ++trial) {
        const float3 to_camera = draw.vector(-20, 20);
        const float vertical = draw.number(0, 1);
        const Basis basis = billboard_basis(to_camera, vertical);
        CAPTURE(trial);
        REQUIRE_THAT(basis.z, Near(normalize(to_camera * float3(1, vertical, 1))));
        REQUIRE(length(basis.x) == Approx(1));
        REQUIRE_THAT(cross(basis.x, basis.y), Near(basis.z));
        REQUIRE_THAT(cross(basis.y, basis.z), Near(basis.x));
        REQUIRE_THAT(billboard_basis(to_camera, 0).y, Near(float3(0, 1, 0)));
    }
}

TEST_CASE("billboard_basis answers each singular case", "[kernels][billboard]") {
    const Axes world{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    CHECK_THAT(axes(billboard_basis({0, 5, 0}, 0)), Near(world));
    CHECK_THAT(axes(billboard_basis({0, 0, 0}, 1)), Near(world));
    CHECK_THAT(axes(billboard_basis({0, 5, 0}, 1)), Near(Axes{{{-1, 0, 0}, {0, 0, 1}, {0, 1, 0}}}));
    CHECK_THAT(axes(billboard_basis({0, -5, 0}, 1)), Near(Axes{{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}}));
}

TEST_CASE("each alignment takes its own axes", "[kernels][billboard]") {
    const Sprite sprite{.velocity = float3(2, 0, 0)};
    View view = front_view();
    view.position = float3(0, 6, -8);
    CHECK_THAT(corners(sprite, view, {Alignment::view}), Near(unit_quad));
    CHECK_THAT(corners(sprite, view, {Alignment::facing}), Near(spanning({1, 0, 0}, {0, 0.8f, 0.6f})));
    CHECK_THAT(corners(sprite, view, {Alignment::horizontal}), Near(spanning({1, 0, 0}, {0, 0, 1})));
    CHECK_THAT(corners(sprite, view, {Alignment::velocity}), Near(spanning({0, 0, -1}, {0, 1, 0})));
    CHECK_THAT(corners(sprite, front_view(120), {Alignment::world}), Near(unit_quad));
    CHECK_THAT(corners(sprite, view, {.alignment = Alignment::local, .emitter_up = float3(0.6f, 0, 0.8f)}),
               Near(spanning({0, -1, 0}, {1, 0, 0})));
    view.position = float3(6, 3, -8);
    CHECK_THAT(corners(sprite, view, {Alignment::vertical}), Near(spanning({0.8f, 0, 0.6f}, {0, 1, 0})));
}

TEST_CASE("every billboard is a rectangle of the sprite's size", "[kernels][billboard]") {
    const Alignment alignment = each_alignment();
    Draw draw(2);
    for (int trial = 0; trial < trials; ++trial) {
        Sprite sprite = draw.sprite();
        sprite.size.x *= draw.flag() ? 1.0f : -1.0f;
        const View view = draw.view();
        const Billboard billboard{alignment,   draw.vector(-1, 1), draw.flag(), draw.flag(),
                                  draw.flag(), draw.unit(),        draw.unit()};
        const Quad quad = corners(sprite, view, billboard);
        CAPTURE(alignment, trial);
        REQUIRE(distance(quad[1], quad[0]) == Approx(vfx::abs(sprite.size.x)));
        REQUIRE(distance(quad[3], quad[0]) == Approx(sprite.size.y));
        REQUIRE(dot(quad[1] - quad[0], quad[3] - quad[0]) == Approx(0).margin(1e-4));
        REQUIRE_THAT(quad[1] + quad[3] - quad[0], Near(quad[2]));
    }
}

TEST_CASE("camera roll turns only the billboards that follow it", "[kernels][billboard]") {
    const View rolled = front_view(120);
    CHECK_THAT(corners({}, rolled, {Alignment::vertical}), Near(unit_quad));
    for (const Alignment alignment : {Alignment::view, Alignment::facing}) {
        CHECK_THAT(corners({}, rolled, {alignment}), Near(spanning({-0.5f, 0.866025f, 0}, {-0.866025f, -0.5f, 0})));
        CHECK_THAT(corners({}, rolled, {.alignment = alignment, .allow_roll = false}), Near(unit_quad));
    }
}

TEST_CASE("non-uniform scale does not shear a rolled billboard", "[kernels][billboard]") {
    const Sprite sprite{.size = float3(2, 1, 1), .rotation = radians(45.0f)};
    CHECK_THAT(corners(sprite, front_view(), {}),
               Near(spanning({1.414214f, -1.414214f, 0}, {0.707107f, 0.707107f, 0})));
}

TEST_CASE("negative scale mirrors the quad, and a flip only its picture", "[kernels][billboard]") {
    const Sprite mirrored{.size = float3(-1, 1, 1)};
    const float3 pivot(0.5f, 0.5f, 0);
    CHECK_THAT(corners(mirrored, front_view(), {}), Near(spanning({-1, 0, 0}, {0, 1, 0})));
    CHECK_THAT(corners(mirrored, front_view(), {.pivot = pivot}),
               Near(Quad{{{0, 0, 0}, {-1, 0, 0}, {-1, 1, 0}, {0, 1, 0}}}));
    CHECK_THAT(corners({}, front_view(), {.pivot = pivot, .flip_u = true}),
               Near(Quad{{{1, 0, 0}, {0, 0, 0}, {0, 1, 0}, {1, 1, 0}}}));
    CHECK_THAT(corners({}, front_view(), {.pivot = pivot, .flip_v = true}),
               Near(Quad{{{0, 1, 0}, {1, 1, 0}, {1, 0, 0}, {0, 0, 0}}}));
}

TEST_CASE("a billboard rolls about its pivot", "[kernels][billboard]") {
    const Sprite sprite{.size = float3(2, 1, 6), .rotation = radians(90.0f)};
    CHECK_THAT(corners(sprite, front_view(), {.pivot = float3(0.5f)}),
               Near(Quad{{{0, 0, 3}, {0, -2, 3}, {1, -2, 3}, {1, 0, 3}}}));
}

TEST_CASE("an orthographic camera keeps a quad far off centre parallel to the view plane", "[kernels][billboard]") {
    const View view{.position = float3(100, 50, -10), .orthographic = true};
    const Alignment alignment = GENERATE(Alignment::view, Alignment::facing, Alignment::vertical);
    CHECK_THAT(corners({}, view, {alignment}), Near(unit_quad));
}

TEST_CASE("billboard_corner answers each singular case", "[kernels][billboard]") {
    const View above{.position = float3(0, 5, 0)};
    const Quad flat = spanning({1, 0, 0}, {0, 0, 1});
    SECTION("facing, at the camera") { CHECK_THAT(corners({}, {}, {Alignment::facing}), Near(unit_quad)); }
    SECTION("facing, along the camera's up") { CHECK_THAT(corners({}, above, {Alignment::facing}), Near(flat)); }
    SECTION("vertical, below the camera") { CHECK_THAT(corners({}, above, {Alignment::vertical}), Near(unit_quad)); }
    SECTION("velocity, at rest") { CHECK_THAT(corners({}, above, {Alignment::velocity}), Near(unit_quad)); }
    SECTION("velocity, falling") {
        CHECK_THAT(corners({.velocity = float3(0, -3, 0)}, above, {Alignment::velocity}), Near(flat));
    }
    SECTION("local, with parallel axes") {
        CHECK_THAT(corners({}, above, {.alignment = Alignment::local, .emitter_up = float3(0, 0, 1)}), Near(unit_quad));
    }
}

TEST_CASE("billboards are finite for degenerate input", "[kernels][billboard]") {
    const Alignment alignment = each_alignment();
    Draw draw(3);
    for (int trial = 0; trial < trials; ++trial) {
        const Sprite sprite = draw.awkward_sprite();
        const View view = draw.awkward_view();
        const Billboard billboard{alignment,   draw.awkward_vector(), draw.flag(),          draw.flag(),
                                  draw.flag(), draw.awkward_vector(), draw.awkward_vector()};
        CAPTURE(alignment, trial);
        REQUIRE(all_finite(corners(sprite, view, billboard)));
        REQUIRE(all_finite(axes(billboard_basis(view.position, draw.awkward_number()))));
    }
}

TEST_CASE("animations peak a quarter of the way through a cycle", "[kernels][animation]") {
    const float3 v(1, 2, 3);
    CHECK_THAT(pulse_scale(v, 0.5f, 2, 0.125f), Near(float3(1.5f, 3, 4.5f)));
    CHECK_THAT(pulse_scale(v, 0.5f, 2, -0.125f), Near(float3(0.5f, 1, 1.5f)));
    CHECK_THAT(swing_y(v, 90, 2, 0.125f), Near(float3(-3, 2, 1)));
    CHECK_THAT(bob_translate(v, {0, 1, -1}, 2, 0.125f), Near(float3(1, 3, 2)));
    CHECK_THAT(bob_translate(v, {0, 1, -1}, 2, 0.375f), Near(float3(1, 1, 4)));
}

TEST_CASE("the wave keeps its phase after a day", "[kernels][animation]") {
    CHECK(sine_wave(2, 86400.0f) == 0.0f);
    CHECK(sine_wave(2, 86400.125f) == Approx(1));
}

TEST_CASE("a swing keeps height and length", "[kernels][animation]") {
    Draw draw(4);
    for (int trial = 0; trial < trials; ++trial) {
        const float3 v = draw.vector(-2, 2);
        const float angle = draw.number(0, 180);
        const float3 swung = swing_y(v, angle, 1.5f, draw.number(0, 10));
        CAPTURE(trial);
        REQUIRE(swung.y == v.y);
        REQUIRE(length(swung) == Approx(length(v)));
    }
}

} // namespace
} // namespace kernel_test
