#include "vfxgen/draw/scenes/vectors.hpp"
#include "vfxgen/draw/scenes/viewpoint.hpp"

#include "vfxgen/draw/scenes/palette.hpp"
#include <algorithm>
#include <cmath>

namespace vfxgen::scenes {
namespace {

/// A step of 1 along `direction` is a step of 1 in eye depth.
struct PixelRay {
    float3 origin, direction;

    /// Not finite when the ray is level.
    float ground_depth() const { return -origin.y / direction.y; }
    float2 ground_point() const { return (origin + ground_depth() * direction).xz; }
};

class Lens {
public:
    Lens(const Viewpoint& viewpoint, std::uint32_t width, std::uint32_t height)
        : orthographic_(viewpoint.orthographic), middle_(float2(width, height) / 2.0F), eye_(to_vector(viewpoint.eye)) {
        const Axes axes = axes_of(viewpoint);
        const float slope = std::tan(vfx::radians(viewpoint.field_of_view) / 2);
        across_ = to_vector(axes.right) * (slope / middle_.y);
        down_ = to_vector(axes.up) * (-slope / middle_.y);
        forward_ = to_vector(axes.forward);
        range_ = half_view_height(viewpoint) / slope;
    }

    /// As a perspective camera has it.
    float3 gaze(const float2& pixel) const { return forward_ + offset(pixel); }
    PixelRay ray(const float2& pixel) const {
        return orthographic_ ? PixelRay{eye_ + range_ * offset(pixel), forward_} : PixelRay{eye_, gaze(pixel)};
    }

private:
    float3 offset(const float2& pixel) const { return (pixel.x - middle_.x) * across_ + (pixel.y - middle_.y) * down_; }

    bool orthographic_;
    float2 middle_;
    float3 eye_, across_, down_, forward_;
    float range_ = 0;
};

float3 sky_color(const Palette& palette, const float3& gaze) {
    const float3 direction = normalize(gaze);
    const float height = std::max(direction.y, 0.0F);
    const float3 high = lerp(palette.zenith, palette.sky, std::exp(-12 * height * height));
    const float sun = std::exp(7 * (dot(direction, float3(-0.5F, 0, 0.866F)) - 1) - 9 * height);
    return lerp(high, palette.horizon, std::exp(-11 * height)) + sun * palette.glow;
}

/// The share of a pixel that the lines at whole numbers cover, when it spans `footprint` metres.
float line_coverage(float at, float footprint) {
    constexpr float width = 0.022F;
    const auto covered_until = [&](float x) { return std::floor(x) * width + std::min(x - std::floor(x), width); };
    const float span = std::max(footprint, 1e-3F);
    const float start = at - std::floor(at) + (width - span) / 2;
    return (covered_until(start + span) - covered_until(start)) / span;
}

float3 ground_color(const Palette& palette, const Lens& lens, const float2& pixel, const float3& haze) {
    const float2 point = lens.ray(pixel).ground_point();
    const float radius = length(point);
    float3 color = lerp(palette.ground, palette.pool, 1 / (1 + 0.14F * radius * radius));
    const float2 footprint = abs(lens.ray(pixel + float2(1, 0)).ground_point() - point) +
                             abs(lens.ray(pixel + float2(0, 1)).ground_point() - point);
    if (footprint.x + footprint.y < 100) {
        const float lines = std::max(line_coverage(point.x, footprint.x), line_coverage(point.y, footprint.y));
        color *= 1 + palette.grid * lines;
    }
    const float far = std::max(radius - 2, 0.0F) / 34;
    return lerp(haze, color, 1 / (1 + far * std::sqrt(far)));
}

float stored_depth(const Viewpoint& viewpoint, double depth) {
    const double first = viewpoint.reversed_z ? viewpoint.far_plane : viewpoint.near_plane;
    const double last = viewpoint.reversed_z ? viewpoint.near_plane : viewpoint.far_plane;
    return static_cast<float>(std::abs((depth - first) / (last - first) * (viewpoint.orthographic ? 1 : last / depth)));
}

/// Under half an 8-bit step of noise, which hides the bands in a dark gradient.
float dither(std::uint32_t x, std::uint32_t y) {
    Random random((std::uint64_t{y} << 32U) | x);
    return pick(random, -0.45F, 0.45F) / 255;
}

} // namespace

Float3 horizon_color(Mood mood) { return to_array(palette_of(mood).horizon); }

Backdrop paint_backdrop(const Viewpoint& viewpoint, Mood mood, std::uint32_t width, std::uint32_t height) {
    const Palette palette = palette_of(mood);
    const Lens lens(viewpoint, width, height);
    Backdrop backdrop;
    backdrop.depth.reserve(std::size_t{width} * height);
    backdrop.color = paint(width, height, [&](std::uint32_t x, std::uint32_t y) {
        const float2 pixel = float2(x, y) + 0.5F;
        const PixelRay ray = lens.ray(pixel);
        const float depth = ray.ground_depth();
        const bool unclipped = depth >= viewpoint.near_plane && depth <= viewpoint.far_plane;
        backdrop.depth.push_back(stored_depth(viewpoint, unclipped ? depth : viewpoint.far_plane));

        // The colour ignores the clip planes, so that the ground has no edge.
        const bool ground = std::abs(depth) < 1e6F && (depth > 0 || (viewpoint.orthographic && ray.origin.y < 0));
        float3 color = sky_color(palette, lens.gaze(pixel));
        if (ground) {
            color = ground_color(palette, lens, pixel, viewpoint.orthographic ? palette.horizon : color);
        } else if (viewpoint.orthographic && ray.origin.y < 0) {
            color = palette.ground;
        }
        return to_array(saturate(color + dither(x, y)), 1);
    });
    return backdrop;
}

} // namespace vfxgen::scenes
