#include "vfxgen/draw/scenes/flag_textures.hpp"

#include "vfxgen/assets/meshes/shapes.hpp"
#include "vfxgen/draw/scenes/vectors.hpp"

namespace vfxgen::scenes {
namespace {

constexpr std::uint32_t flag_frames = 32;

float3 from_glm(const glm::vec3& v) { return {v.x, v.y, v.z}; }

/// Waves run away from the pole and grow. The cloth does not stretch, so its end comes nearer, and sags.
float3 flag_offset(float3 rest, float phase) {
    const float free = std::sqrt(std::max(rest.x, 0.0F) / 2 + 0.01F) - 0.1F;
    const float swell = full_turn * (0.75F * rest.x + 0.3F * rest.y - phase);
    const float ripple = full_turn * (1.5F * rest.x - 0.45F * rest.y - 2 * phase);
    return {-0.09F * rest.x + 0.03F * free * std::sin(2 * swell),
            0.045F * free * std::cos(swell) - 0.04F * rest.x * rest.x,
            free * (0.2F * std::sin(swell) + 0.045F * std::sin(ripple))};
}

template <class Shade> Picture paint_flag(const Shade& shade) {
    const meshes::Mesh flag = meshes::make_flag();
    Picture picture = paint(
        static_cast<std::uint32_t>(flag.positions.size()), flag_frames, [&](std::uint32_t vertex, std::uint32_t frame) {
            const bool is_cloth = vertex < meshes::flag_columns * meshes::flag_rows;
            return to_array(shade(from_glm(flag.positions[vertex]), from_glm(flag.attributes.at("NORMAL")[vertex]),
                                  is_cloth, static_cast<float>(frame) / flag_frames),
                            1);
        });
    picture.is_linear = true;
    return picture;
}

} // namespace

Picture flag_offsets_texture() {
    return paint_flag([](float3 rest, float3 /*normal*/, bool is_cloth, float phase) {
        return is_cloth ? flag_offset(rest, phase) : float3(0);
    });
}

Picture flag_normals_texture() {
    return paint_flag([](float3 rest, float3 normal, bool is_cloth, float phase) {
        const auto along = [&](float3 step) {
            return step + flag_offset(rest + step, phase) - flag_offset(rest, phase);
        };
        return 0.5F + 0.5F * (is_cloth ? normalize(cross(along({0.01F, 0, 0}), along({0, 0.01F, 0}))) : normal);
    });
}

} // namespace vfxgen::scenes
