#include "vfxgen/draw/scenes/noise_textures.hpp"

#include "vfxgen/draw/scenes/vectors.hpp"

#include <vfx/kernels/hash.hpp>

namespace vfxgen::scenes {
namespace {

/// Four value noises from -1 to 1, with `cells` in each unit, after which they repeat. `p` is not negative.
float4 repeating_noise(float3 p, std::uint32_t cells) {
    const float3 scaled = p * static_cast<float>(cells);
    const float3 t = frac(scaled);
    const float3 eased = t * t * (3 - 2 * t);
    float4 sum(0);
    for (std::uint32_t corner = 0; corner < 8; ++corner) {
        const vfx::uint3 side = vfx::uint3(corner, corner >> 1U, corner >> 2U) & 1U;
        const float3 weights = select(side == 1U, eased, 1 - eased);
        const vfx::uint3 key = (vfx::uint3(scaled) + side) % cells;
        const std::uint32_t bits = vfx::hash_uint(((cells * cells + key.z) * cells + key.y) * cells + key.x);
        sum += weights.x * weights.y * weights.z * float4((bits >> vfx::uint4(0U, 8U, 16U, 24U)) & 255U);
    }
    return sum / 127.5F - 1;
}

Float4 layered_noise(float3 p, int layers) {
    float4 sum(0.5F);
    float weight = 0.36F;
    for (int layer = 0; layer < layers; ++layer, weight *= 0.5F) {
        sum += weight * repeating_noise(p + 0.31F * static_cast<float>(layer), 4U << layer);
    }
    return to_array(saturate(sum));
}

template <class Shade> pictures::Slices paint_volume(std::uint32_t side, const Shade& shade) {
    pictures::Slices slices;
    for (std::uint32_t z = 0; z < side; ++z) {
        slices.push_back(paint(side, side, [&](std::uint32_t x, std::uint32_t y) {
            return shade((float3(x, y, z) + 0.5F) / static_cast<float>(side));
        }));
    }
    return slices;
}

/// Centres and radii: a few towers, each covered in smaller heads.
std::vector<float4> cloud_heads() {
    std::vector<float4> heads{{0.52F, 0.56F, 0.5F, 0.2F},
                              {0.3F, 0.42F, 0.48F, 0.15F},
                              {0.72F, 0.4F, 0.52F, 0.14F},
                              {0.48F, 0.38F, 0.68F, 0.15F},
                              {0.5F, 0.38F, 0.32F, 0.14F}};
    Random random(23);
    const std::size_t towers = heads.size();
    for (std::size_t i = 0; i < 14 * towers; ++i) {
        const float4 tower = heads[i % towers];
        const float3 outward = normalize(pick3(random, -1, 1) + float3(0, 0.35F, 0));
        heads.emplace_back(tower.xyz + outward * (0.85F * tower.w), tower.w * pick(random, 0.3F, 0.52F));
    }
    return heads;
}

} // namespace

Picture noise_texture() {
    return paint(128, 128,
                 [](std::uint32_t x, std::uint32_t y) { return layered_noise(float3(texel_center(x, y, 128), 0), 4); });
}

pictures::Slices noise_volume() {
    return paint_volume(32, [](const float3& p) { return layered_noise(p, 3); });
}

Picture flow_texture() {
    return paint(128, 128, [](std::uint32_t x, std::uint32_t y) {
        constexpr float step = 0.02F;
        const auto height = [&](float2 offset) {
            return repeating_noise(float3(1 + texel_center(x, y, 128) + offset, 0), 4).x;
        };
        const float2 curl(height({0, step}) - height({0, -step}), height({-step, 0}) - height({step, 0}));
        return to_array(float3(saturate(0.5F + 1.1F * curl), 0), 1);
    });
}

pictures::Slices cloud_volume() {
    const std::vector<float4> heads = cloud_heads();
    return paint_volume(64, [&](const float3& p) {
        float depth = -1;
        for (const float4& head : heads) {
            const float3 offset = (p - head.xyz) * float3(1, 0.85F, 1);
            if (const float squared = dot(offset, offset); squared < head.w * head.w) {
                depth = std::max(depth, head.w - std::sqrt(squared));
            }
        }
        // A cumulus has a flat base.
        return to_array(float4(vfx::saturate(depth / 0.06F) * vfx::smoothstep(0.27F, 0.36F, p.y)));
    });
}

} // namespace vfxgen::scenes
