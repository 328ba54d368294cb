#include "near.hpp"

namespace kernel_test {
namespace {

using namespace vfx;

Quad stretched(const Sprite& sprite, const View& view, const Stretch& stretch) {
    return quad_of([&](float2 uv) { return stretched_corner(sprite, view, stretch, uv); });
}

const float3 up(0, 1, 0);
const Stretch classic;
const Stretch freeform{.freeform = true};
const Quad plain_quad{{{-0.5f, -0.5f, 0}, {0.5f, -0.5f, 0}, {0.5f, 0.5f, 0}, {-0.5f, 0.5f, 0}}};

TEST_CASE("freeform axes lie on the ellipsoid and their cross product is -z", "[kernels][stretch]") {
    Draw draw(1);
    for (int trial = 0; trial < trials; ++trial) {
        const float3 camera = draw.vector(-20, 20);
        const float3 camera_up = draw.unit();
        const float s = draw.number(0.1, 4);
        const float l = draw.number(0.1, 8);
        const Basis basis = freeform_stretch(camera, camera_up, s, l, draw.flag());
        CAPTURE(trial);
        REQUIRE_THAT(cross(basis.x, basis.y), Near(-basis.z, 1e-4f));
        REQUIRE(length(basis.x / float3(s, s, s * l)) == Approx(1));
        REQUIRE(length(basis.y / float3(s, s, s * l)) == Approx(1));
    }
}

TEST_CASE("rotated freeform axes equal the form that divides by length_scale", "[kernels][stretch]") {
    Draw draw(2);
    for (int trial = 0; trial < trials; ++trial) {
        const float3 camera = draw.vector(-20, 20);
        const float s = draw.number(0.1, 4);
        const float sign = draw.flag() ? 1.0f : -1.0f;
        const float l = sign * draw.number(0.25, 4);
        const float3 z = -s * s * float3(l, l, 1) * normalize(camera);
        const float3 x = normalize(float3(z.y, -z.x, 0));
        const float3 y = cross(x, normalize(z));
        const Axes expected{s * x, s * y * rsqrt(1 + y.z * y.z * (1 / (l * l) - 1)), z};
        CAPTURE(trial);
        const Basis basis = freeform_stretch(camera, draw.unit(), s, l, true);
        REQUIRE_THAT(axes(basis), Near(expected, 1e-4f));
        REQUIRE(basis.x.z == 0.0f);
    }
}

TEST_CASE("freeform_stretch answers each singular case", "[kernels][stretch]") {
    const bool rotate = GENERATE(false, true);
    SECTION("camera at the centre") {
        CHECK_THAT(axes(freeform_stretch(float3(0), up, 2, 3, rotate)), Near(Axes{{{0, 2, 0}, {2, 0, 0}, {0, 0, 4}}}));
    }
    SECTION("camera on the z axis") {
        CHECK_THAT(axes(freeform_stretch({0, 0, 5}, up, 2, 3, rotate)),
                   Near(Axes{{{0, 2, 0}, {-2, 0, 0}, {0, 0, -4}}}));
    }
    SECTION("camera and up on the z axis") {
        CHECK_THAT(axes(freeform_stretch({0, 0, 5}, {0, 0, 1}, 2, 3, rotate)),
                   Near(Axes{{{0, 2, 0}, {-2, 0, 0}, {0, 0, -4}}}));
    }
    SECTION("no size") { CHECK_THAT(axes(freeform_stretch({1, 2, 3}, up, 0, 3, rotate)), Near(Axes{})); }
}

TEST_CASE("an up parallel to the view gives way to a world axis", "[kernels][stretch]") {
    CHECK_THAT(axes(freeform_stretch({-5, 0, 0}, {1, 0, 0}, 2, 3, false)),
               Near(Axes{{{0, 2, 0}, {0, 0, -6}, {12, 0, 0}}}));
    CHECK_THAT(axes(freeform_stretch({0, 5, 0}, up, 2, 3, false)), Near(Axes{{{0, 0, 6}, {2, 0, 0}, {0, -12, 0}}}));
}

TEST_CASE("a length_scale of zero flattens the freeform axes", "[kernels][stretch]") {
    CHECK_THAT(axes(freeform_stretch({-3, 0, -4}, up, 2, 0, true)),
               Near(Axes{{{0, -2, 0}, {-1.6f, 0, 0}, {0, 0, 3.2f}}}));
    CHECK_THAT(axes(freeform_stretch({-3, 0, -4}, up, 2, 0, false)),
               Near(Axes{{{0, 2, 0}, {1.6f, 0, 0}, {0, 0, 3.2f}}}));
}

TEST_CASE("a freeform quad is freeform_stretch with z against the motion", "[kernels][stretch]") {
    Draw draw(3);
    for (int trial = 0; trial < trials; ++trial) {
        View view = draw.view();
        view.orthographic = false;
        const float size = draw.number(0.1, 4);
        const Sprite sprite{.velocity = float3(0, 0, -2), .size = size};
        const Stretch stretch{.length_scale = draw.number(0, 8), .freeform = true, .rotate_with_stretch = draw.flag()};
        const Basis basis =
            freeform_stretch(view.position, view.up, size, stretch.length_scale, stretch.rotate_with_stretch);
        const Quad expected = quad_of([&](float2 uv) { return (uv.x - 0.5f) * basis.y + (uv.y - 0.5f) * basis.x; });
        CAPTURE(trial);
        REQUIRE_THAT(stretched(sprite, view, stretch), Near(expected));
    }
}

TEST_CASE("a classic quad trails the particle and has its width in the view plane", "[kernels][stretch]") {
    Draw draw(4);
    for (int trial = 0; trial < trials; ++trial) {
        const Sprite sprite = draw.sprite();
        const View view = draw.view();
        const Stretch stretch{draw.number(0, 8), draw.number(0, 2), draw.number(0, 1)};
        const float3 velocity = sprite.velocity - stretch.camera_scale * view.velocity;
        const float3 trail =
            normalize(velocity) * sprite.size.y * stretch.length_scale + velocity * stretch.velocity_scale;
        const Quad quad = stretched(sprite, view, stretch);
        CAPTURE(trial);
        REQUIRE_THAT((quad[0] + quad[3]) / 2, Near(sprite.center));
        REQUIRE_THAT(quad[0] - quad[1], Near(trail));
        REQUIRE(distance(quad[0], quad[3]) == Approx(sprite.size.x));
        REQUIRE(dot(quad[3] - quad[0], view.forward) == Approx(0).margin(1e-4));
    }
}

TEST_CASE("speed lengthens the quad", "[kernels][stretch]") {
    const Sprite sprite{.velocity = float3(-4, 0, 0), .size = float3(1, 2, 1)};
    CHECK_THAT(stretched(sprite, front_view(), {.velocity_scale = 0.5f}),
               Near(Quad{{{0, -0.5f, 0}, {6, -0.5f, 0}, {6, 0.5f, 0}, {0, 0.5f, 0}}}));
    CHECK_THAT(stretched(sprite, front_view(), {.velocity_scale = 0.5f, .freeform = true}),
               Near(Quad{{{-1.5f, -1, 0}, {1.5f, -1, 0}, {1.5f, 1, 0}, {-1.5f, 1, 0}}}));
}

TEST_CASE("a particle at rest, or moving along the view ray, keeps a finite quad", "[kernels][stretch]") {
    View view = front_view();
    const Quad resting{{{0, -0.5f, 0}, {2, -0.5f, 0}, {2, 0.5f, 0}, {0, 0.5f, 0}}};
    SECTION("at rest") {
        CHECK_THAT(stretched({}, view, classic), Near(resting));
        CHECK_THAT(stretched({}, view, freeform), Near(plain_quad));
    }
    SECTION("at rest and at the camera") {
        CHECK_THAT(stretched({}, View{}, classic), Near(resting));
        CHECK_THAT(stretched({}, View{}, freeform), Near(plain_quad));
    }
    SECTION("moving with the camera") {
        view.velocity = float3(1, 2, 3);
        CHECK_THAT(stretched({.velocity = view.velocity}, view, {.camera_scale = 1, .freeform = true}),
                   Near(plain_quad));
    }
    SECTION("moving at the camera") {
        const Sprite sprite{.velocity = float3(0, 0, -3)};
        CHECK_THAT(stretched(sprite, view, classic),
                   Near(Quad{{{0, -0.5f, 0}, {0, -0.5f, 2}, {0, 0.5f, 2}, {0, 0.5f, 0}}}));
        CHECK_THAT(stretched(sprite, view, freeform), Near(plain_quad));
    }
}

TEST_CASE("stretched quads survive zero and negative lengths", "[kernels][stretch]") {
    const Sprite sprite{.velocity = float3(-1, 0, 0)};
    const Sprite flat{.velocity = sprite.velocity, .size = float3(1, 0, 1)};
    CHECK_THAT(stretched(sprite, front_view(), {.length_scale = 0}),
               Near(Quad{{{0, -0.5f, 0}, {0, -0.5f, 0}, {0, 0.5f, 0}, {0, 0.5f, 0}}}));
    CHECK_THAT(stretched(sprite, front_view(), {.length_scale = -2}),
               Near(Quad{{{0, 0.5f, 0}, {-2, 0.5f, 0}, {-2, -0.5f, 0}, {0, -0.5f, 0}}}));
    CHECK_THAT(stretched(flat, front_view(), {.velocity_scale = 1, .freeform = true}),
               Near(Quad{{{-1, 0, 0}, {1, 0, 0}, {1, 0, 0}, {-1, 0, 0}}}));
}

TEST_CASE("a freeform quad is sized and moved by its pivot before it rolls", "[kernels][stretch]") {
    const Sprite sprite{.size = float3(2, 1, 7), .rotation = radians(90.0f)};
    CHECK_THAT(stretched(sprite, front_view(), {.freeform = true, .pivot = float3(0.5f)}),
               Near(Quad{{{0, 0, 1}, {0, -2, 1}, {1, -2, 1}, {1, 0, 1}}}));
}

TEST_CASE("an orthographic camera stretches a quad far off centre like one in the middle", "[kernels][stretch]") {
    View view = front_view();
    view.position = float3(100, 50, -10);
    view.orthographic = true;
    const Sprite sprite{.velocity = float3(-3, 0, -4)};
    CHECK_THAT(stretched({}, view, freeform), Near(plain_quad));
    CHECK_THAT(stretched(sprite, view, classic),
               Near(Quad{{{0, -0.5f, 0}, {1.2f, -0.5f, 1.6f}, {1.2f, 0.5f, 1.6f}, {0, 0.5f, 0}}}));
    CHECK_THAT(stretched(sprite, view, freeform), Near(stretched(sprite, front_view(), freeform)));
}

TEST_CASE("stretching is finite for degenerate input", "[kernels][stretch]") {
    Draw draw(5);
    for (int trial = 0; trial < 10 * trials; ++trial) {
        const Sprite sprite = draw.awkward_sprite();
        const View view = draw.awkward_view();
        const Stretch stretch{draw.awkward_number(), draw.awkward_number(), draw.awkward_number(),
                              draw.flag(),           draw.flag(),           draw.awkward_vector()};
        CAPTURE(trial);
        REQUIRE(all_finite(stretched(sprite, view, stretch)));
        REQUIRE(all_finite(axes(freeform_stretch(view.position, view.up, sprite.size.x, stretch.length_scale,
                                                 stretch.rotate_with_stretch))));
    }
}

} // namespace
} // namespace kernel_test
