#include "vfxgen/draw/scenes/textures.hpp"

#include "vfxgen/draw/scenes/flag_textures.hpp"
#include "vfxgen/draw/scenes/noise_textures.hpp"
#include "vfxgen/draw/scenes/palette.hpp"
#include "vfxgen/draw/scenes/smoke_textures.hpp"
#include "vfxgen/draw/scenes/vectors.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vfx/kernels/ramps.hpp>

namespace vfxgen::scenes {
namespace {

template <class Shade> Picture paint_square(std::uint32_t side, const Shade& shade) {
    return paint(side, side, [&](std::uint32_t x, std::uint32_t y) { return shade(texel_center(x, y, side)); });
}

Picture plain_texture(const Float4& color) {
    return paint_square(128, [&](const float2&) { return color; });
}

Picture dot_texture() {
    return paint_square(128, [](const float2& uv) {
        const float inside = vfx::saturate(1 - 4.2F * dot(uv - 0.5F, uv - 0.5F));
        return Float4{1, 1, 1, inside * inside * inside};
    });
}

Picture checker_texture() {
    return paint_square(256, [](const float2& uv) {
        const vfx::int2 square(uv * 8.0F);
        return to_array(float3((square.x + square.y) % 2 == 0 ? 0.3F : 0.9F), 1);
    });
}

Picture spark_texture() {
    return paint_square(128, [](const float2& uv) {
        constexpr float head = 0.22F;
        const float tail = vfx::saturate((uv.x - head) / (0.99F - head));
        const float ahead = vfx::saturate((head - uv.x) / (head - 0.01F));
        const float across = (uv.y - 0.5F) / (0.48F - 0.3F * tail * (2 - tail) * tail);
        const float inside = vfx::saturate(1 - across * across - ahead * ahead);
        const float heat = inside * inside * (1 - tail * tail) * (1 - 0.6F * tail);
        const float3 color = lerp(float3(1, 0.45F, 0.16F), float3(1), vfx::smoothstep(0.05F, 0.8F, heat));
        return to_array(color, vfx::saturate(1.15F * heat));
    });
}

struct Blade {
    float root, lean, height, width;
    float shade; ///< Blades at the back are darker.
    float dryness;
};

float3 blade_color(float along, float dryness) {
    const float3 tip = lerp(float3(0.66F, 0.84F, 0.32F), float3(0.92F, 0.88F, 0.48F), dryness);
    return lerp(float3(0.13F, 0.24F, 0.09F), tip, along);
}

void draw_blade(Picture& tuft, const Blade& blade) {
    const auto side = static_cast<float>(tuft.width);
    for (std::uint32_t y = 0; static_cast<float>(y) + 0.5F < blade.height * side; ++y) {
        const float v = (static_cast<float>(y) + 0.5F) / side;
        const float along = v / blade.height;
        const float middle = (blade.root + blade.lean * along * (0.35F + 0.65F * along * along)) * side;
        const float half = blade.width * side * (1 - along * along * along) * std::min(0.25F + 3 * along, 1.0F);
        for (std::uint32_t x = 0; x < tuft.width; ++x) {
            const float offset = static_cast<float>(x) + 0.5F - middle;
            const float cover = vfx::saturate(half + 0.5F - std::abs(offset));
            if (cover > 0) {
                // A blade is folded along its rib, so one half catches more light.
                const float light = blade.shade * (1 - 0.1F * std::clamp(offset, -1.0F, 1.0F));
                Float4& texel = tuft.pixels[y * tuft.width + x];
                const float alpha = cover + texel[3] * (1 - cover);
                const float3 color = light * blade_color(0.5F * (along + v), blade.dryness);
                texel = to_array(lerp(float3(to_vector(texel)), color, cover / alpha), alpha);
            }
        }
    }
}

Picture grass_texture() {
    // Clear texels are green too, or filtering would give the blades a dark edge.
    Picture tuft = paint_square(256, [](const float2& uv) { return to_array(0.9F * blade_color(uv.y, 0.3F), 0); });
    Random random(5);
    constexpr int blades = 26;
    for (int i = 0; i < blades; ++i) {
        const float side = 2 * vfx::frac(0.618034F * static_cast<float>(i)) - 1;
        const float front = static_cast<float>(i) / (blades - 1);
        draw_blade(tuft, {.root = 0.5F + 0.13F * side,
                          .lean = 0.26F * side + pick(random, -0.09F, 0.09F),
                          .height = pick(random, 0.68F, 0.99F) * (1 - 0.25F * side * side) * (1 - 0.3F * front * front),
                          .width = pick(random, 0.012F, 0.019F),
                          .shade = 0.74F + 0.3F * front,
                          .dryness = pick(random) * pick(random)});
    }
    return tuft;
}

/// From embers at u = 0 to white heat.
Picture fire_ramp_texture() {
    constexpr vfx::array<vfx::GradientKey, 4> keys{{{0, {0.25F, 0.02F, 0.01F, 1}},
                                                    {0.35F, {0.9F, 0.2F, 0.03F, 1}},
                                                    {0.7F, {1, 0.62F, 0.12F, 1}},
                                                    {1, {1, 0.96F, 0.72F, 1}}}};
    return paint_square(128, [&](const float2& uv) { return to_array(vfx::gradient_at(keys, uv.x)); });
}

/// Dusk, with a low sun where the scenes' light comes from.
pictures::Slices sky_cube() {
    const Palette palette = palette_of(Mood::Dusk);
    return pictures::paint_cube(64, [&](const pictures::Direction& toward) {
        const float3 gaze(toward[0], toward[1], toward[2]);
        const float height = std::max(gaze.y, 0.0F);
        const float3 sky = lerp(lerp(palette.zenith, palette.sky, std::exp(-3 * height * height)), palette.horizon,
                                std::exp(-6 * height));
        const float from_sun = 1 - dot(gaze, float3(-0.64F, 0.6F, -0.48F));
        const float3 sun = float3(1, 0.8F, 0.55F) * (0.3F * std::exp(-5 * from_sun) + 0.6F * std::exp(-60 * from_sun));
        return to_array(saturate(lerp(sky + sun, palette.pool, vfx::smoothstep(0, 0.15F, -gaze.y))), 1);
    });
}

struct NamedTexture {
    std::string_view name;
    Picture (*make)();
};

constexpr auto named_textures = std::to_array<NamedTexture>({
    {"dot", dot_texture},
    {"white", [] { return plain_texture({1, 1, 1, 1}); }},
    {"smoke", smoke_texture},
    {"smoke_flipbook", smoke_flipbook_texture},
    {"smoke_normals", smoke_normals_texture},
    {"spark", spark_texture},
    {"grass", grass_texture},
    {"checker", checker_texture},
    {"flat_normal", [] { return plain_texture({0.5F, 0.5F, 1, 1}); }},
    {"smoke_motion", smoke_motion_texture},
    {"smoke_light_positive", [] { return smoke_light_texture(1); }},
    {"smoke_light_negative", [] { return smoke_light_texture(-1); }},
    {"noise", noise_texture},
    {"flow", flow_texture},
    {"fire_ramp", fire_ramp_texture},
    {"flag_offsets", flag_offsets_texture},
    {"flag_normals", flag_normals_texture},
});

struct NamedSlices {
    ir::TextureShape shape;
    std::string_view name;
    pictures::Slices (*make)();
};

pictures::Slices white_slices() { return pictures::Slices(pictures::cube_faces, Picture{1, 1, {{1, 1, 1, 1}}}); }
pictures::Slices smoke_frames() {
    return pictures::cut_sheet(smoke_flipbook_texture(), {flipbook_side, flipbook_side}, "");
}

constexpr auto named_slices = std::to_array<NamedSlices>({
    {ir::TextureShape::Volume, "cloud", cloud_volume},
    {ir::TextureShape::Volume, "noise", noise_volume},
    {ir::TextureShape::Volume, "smoke_flipbook", smoke_frames},
    {ir::TextureShape::Volume, "white", white_slices},
    {ir::TextureShape::Array, "smoke_flipbook", smoke_frames},
    {ir::TextureShape::Array, "white", white_slices},
    {ir::TextureShape::Cube, "sky", sky_cube},
    {ir::TextureShape::Cube, "white", white_slices},
});

} // namespace

std::vector<std::string> texture_names(ir::TextureShape shape) {
    std::vector<std::string> names;
    for (const NamedSlices& slices : named_slices) {
        if (slices.shape == shape) {
            names.emplace_back(slices.name);
        }
    }
    if (shape == ir::TextureShape::Flat) {
        for (const NamedTexture& texture : named_textures) {
            names.emplace_back(texture.name);
        }
    }
    return names;
}

std::optional<pictures::Slices> built_in_slices(const std::string& name, ir::TextureShape shape) {
    const auto* found = std::ranges::find_if(
        named_slices, [&](const NamedSlices& each) { return each.shape == shape && each.name == name; });
    return found == named_slices.end() ? std::nullopt : std::optional(found->make());
}

std::optional<Picture> built_in_texture(const std::string& name) {
    const auto found = std::ranges::find(named_textures, name, &NamedTexture::name);
    return found == named_textures.end() ? std::nullopt : std::optional(found->make());
}

} // namespace vfxgen::scenes
