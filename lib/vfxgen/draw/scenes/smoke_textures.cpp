#include "vfxgen/draw/scenes/smoke_textures.hpp"

#include "vfxgen/draw/scenes/vectors.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::scenes {
namespace {

/// A repeating field of round lumps on lumps, with a mean near 0.
class Billows {
public:
    Billows() : heights_(side * side) {
        Random random(11);
        add_lumps(random, 5, 1);
        add_lumps(random, 11, 0.45F);
        add_lumps(random, 23, 0.16F);
    }

    /// Repeats at whole numbers. Both must be above -8.
    float at(float x, float y) const {
        const float u = (x + 8) * side;
        const float v = (y + 8) * side;
        const auto i = static_cast<int>(u);
        const auto j = static_cast<int>(v);
        const float s = u - static_cast<float>(i);
        const float low = vfx::lerp(heights_[slot(i, j)], heights_[slot(i + 1, j)], s);
        const float high = vfx::lerp(heights_[slot(i, j + 1)], heights_[slot(i + 1, j + 1)], s);
        return vfx::lerp(low, high, v - static_cast<float>(j));
    }

private:
    static constexpr std::size_t side = 256;

    static std::size_t slot(int x, int y) {
        return static_cast<std::size_t>(y) % side * side + static_cast<std::size_t>(x) % side;
    }

    /// One dome in each cell of a grid. Summing their fourth powers keeps the highest, with a soft crease.
    void add_lumps(Random& random, int cells, float weight) {
        std::vector<float> sums(heights_.size());
        const float spacing = static_cast<float>(side) / static_cast<float>(cells);
        for (int cell = 0; cell < cells * cells; ++cell) {
            const float3 jitter = pick3(random, 0, 1);
            const float2 center = (float2(cell % cells, cell / cells) + 0.85F * jitter.xy) * spacing;
            const float radius = spacing * (0.85F + 0.25F * jitter.z);
            const vfx::int2 first(center - radius);
            const vfx::int2 last(center + radius);
            for (int y = first.y; y <= last.y; ++y) {
                for (int x = first.x; x <= last.x; ++x) {
                    const float2 d = (float2(x, y) - center) * (1 / radius);
                    const float dome = std::max(1 - dot(d, d), 0.0F);
                    sums[slot(x, y)] += dome * dome * dome * dome;
                }
            }
        }
        for (std::size_t i = 0; i < sums.size(); ++i) {
            heights_[i] += weight * (std::sqrt(std::sqrt(sums[i])) - 0.83F);
        }
    }

    std::vector<float> heights_;
};

struct PuffTexel {
    float height = 0; ///< Toward the viewer, in half sides.
    float lumps = 0;  ///< Negative in a crease.
    float alpha = 0;
};

/// `p` is from -1 to 1. With age the puff swells, churns and frays.
PuffTexel puff_texel(const Billows& billows, const float2& p, float age) {
    const float squared = dot(p, p);
    if (squared >= 0.94F) {
        return {};
    }
    const float radius = 0.74F + 0.12F * age;
    // Lumps crowd toward the rim as on a ball, and roll outward.
    const float zoom = (0.27F - 0.08F * age) * (1 + 0.25F * squared);
    const float churn = billows.at(0.23F * p.y + 0.4F + 0.10F * age, 0.23F * p.x - 0.13F * age);
    const float lumps = billows.at(zoom * p.x + 0.03F * churn + 0.52F, zoom * p.y - 0.07F * age + 0.31F);
    const float body = 1 - squared / (radius * radius);
    const float density = body + (1.25F + 0.6F * age) * lumps + (0.15F + 0.45F * age) * churn;
    const float rim = vfx::smoothstep(0.94F, 0.62F, squared);
    const float alpha = vfx::smoothstep(-0.1F, 0.85F + 0.7F * age, density) * rim;
    const float relief = (0.26F - 0.05F * age) * lumps;
    return {0.42F * (0.94F - squared) + relief * rim, lumps, alpha};
}

/// Paints a puff into a square of `sheet`, with `shade(texel, normal)`.
template <class Shade>
void paint_puff(Picture& sheet, vfx::uint2 corner, std::uint32_t side, const Billows& billows, float age, Shade shade) {
    std::vector<PuffTexel> texels;
    texels.reserve(std::size_t{side} * side);
    for (std::uint32_t y = 0; y < side; ++y) {
        for (std::uint32_t x = 0; x < side; ++x) {
            texels.push_back(puff_texel(billows, 2.0F * texel_center(x, y, side) - 1.0F, age));
        }
    }
    const auto height = [&](std::uint32_t x, std::uint32_t y) {
        return x < side && y < side ? texels[y * side + x].height : 0.0F;
    };
    const float run = 4 / static_cast<float>(side);
    for (std::uint32_t y = 0; y < side; ++y) {
        for (std::uint32_t x = 0; x < side; ++x) {
            const float3 normal(height(x - 1, y) - height(x + 1, y), height(x, y - 1) - height(x, y + 1), run);
            sheet.pixels[(corner.y + y) * sheet.width + corner.x + x] = shade(texels[y * side + x], normalize(normal));
        }
    }
}

/// About 0.5 on average. The light is soft and from above, so that it still suits a puff that has rolled.
float puff_brightness(const PuffTexel& texel, const float3& normal) {
    return vfx::saturate(0.41F + 0.23F * dot(normal, float3(-0.45F, 0.78F, 0.43F)) + 0.12F * texel.lumps);
}

template <class Shade> Picture paint_flipbook(Shade shade) {
    constexpr std::uint32_t cell = 128;
    constexpr std::uint32_t side = flipbook_side * cell;
    constexpr std::uint32_t frames = flipbook_side * flipbook_side;
    const Billows billows;
    Picture sheet{side, side, std::vector<Float4>(std::size_t{side} * side)};
    for (std::uint32_t frame = 0; frame < frames; ++frame) {
        const vfx::uint2 corner(frame % flipbook_side * cell, (flipbook_side - 1 - frame / flipbook_side) * cell);
        paint_puff(sheet, corner, cell, billows, static_cast<float>(frame) / (frames - 1), shade);
    }
    return sheet;
}

} // namespace

Picture smoke_texture() {
    constexpr std::uint32_t side = 256;
    Picture picture{side, side, std::vector<Float4>(std::size_t{side} * side)};
    paint_puff(picture, {0U, 0U}, side, Billows(), 0.3F, [](const PuffTexel& texel, const float3& normal) {
        return to_array(float3(vfx::saturate(1.6F * puff_brightness(texel, normal))), texel.alpha);
    });
    return picture;
}

Picture smoke_flipbook_texture() {
    return paint_flipbook([](const PuffTexel& texel, const float3& normal) {
        return to_array(float3(puff_brightness(texel, normal)), texel.alpha);
    });
}

Picture smoke_motion_texture() {
    // The puff swells along its outline.
    return paint_flipbook(
        [](const PuffTexel&, const float3& normal) { return to_array(float3(0.5F + 0.5F * normal.xy, 0), 1); });
}

Picture smoke_light_texture(float sign) {
    return paint_flipbook([sign](const PuffTexel& texel, const float3& normal) {
        // Light from behind gets through only where the puff is thin.
        const float2 from_sides = saturate(0.42F + 0.75F * sign * normal.xy);
        const float along_view = sign > 0 ? 1 - 0.85F * texel.alpha : 0.2F + 0.65F * normal.z;
        return to_array(saturate(float3(from_sides, along_view) * (0.95F + 0.25F * texel.lumps)), texel.alpha);
    });
}

Picture smoke_normals_texture() {
    return paint_flipbook([](const PuffTexel&, const float3& normal) { return to_array(0.5F + 0.5F * normal, 1); });
}

} // namespace vfxgen::scenes
