// The textures of a Scenery.
#include "vfxgen/draw/scenery.hpp"

#include "vfxgen/draw/round_camera.hpp"
#include "vfxgen/draw/scenes/textures.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>

namespace vfxgen::draw {
namespace {

/// Texels on a side. Verification draws small pictures, which seldom reach a larger level of a chain.
constexpr std::uint32_t largest_level_of_chain = 256;
/// Smaller, since with no coarser level to go to, fine detail would magnify each error in a coordinate.
constexpr std::uint32_t largest_lone_level = 64;

/// The levels that a small picture needs. GPUs choose among levels loosely, which would hide small faults, so most
/// rounds leave them only one.
Texture reduced(Texture texture, bool keeps_chain) {
    const std::uint32_t most_texels = keeps_chain ? largest_level_of_chain : largest_lone_level;
    const auto first = std::ranges::find_if(*texture.levels, [&](const pictures::Picture& level) {
        return std::max(level.width, level.height) <= most_texels;
    });
    texture.levels =
        std::make_shared<const std::vector<pictures::Picture>>(first, keeps_chain ? texture.levels->end() : first + 1);
    return texture;
}

Texture depth_texture(const gpu::Frame& backdrop, ir::Sampler sampler, bool turned) {
    pictures::Picture picture{backdrop.width, backdrop.height};
    for (const float depth : backdrop.depth) {
        picture.pixels.push_back({turned ? 1 - depth : depth, 0, 0, 1});
    }
    return {std::make_shared<const std::vector<pictures::Picture>>(1, std::move(picture)), sampler};
}

/// The picture that the user gave, or else the built-in one that the marker names, or else the default.
pictures::Picture picture_for(const ir::Module& module, const ir::Entity& texture, const std::string& given) {
    if (!given.empty()) {
        std::optional<pictures::Picture> built_in = scenes::built_in_texture(given);
        return built_in ? std::move(*built_in) : pictures::read_texture(given);
    }
    const std::string* marked = texture.name_in(ir::Mark::Texture);
    const std::string name = marked != nullptr ? *marked : scenes::texture_names()[0];
    std::optional<pictures::Picture> built_in = scenes::built_in_texture(name);
    if (!built_in) {
        fail_at(describe(module, texture.at), "there is no built-in texture '{}'; choose from {}", name,
                join(scenes::texture_names(), ", "));
    }
    return std::move(*built_in);
}

} // namespace

void Scenery::load_textures() {
    std::string for_first = settings_.texture;
    for (const pipeline::Resource& resource : unit_->pipeline.resources) {
        const std::size_t slot = textures_.size();
        Texture& texture = textures_.emplace_back(Texture{{}, resource.sampler});
        if (resource.kind != ir::ResourceKind::Texture || resource.entity.has(ir::Mark::SceneDepth)) {
            continue;
        }
        std::string given = std::exchange(for_first, "");
        for (const Assignment& assignment : assignments_) {
            if (assignment.slot == slot) {
                given = assignment.picture;
            }
        }
        texture.levels = std::make_shared<const std::vector<pictures::Picture>>(
            pictures::mip_chain(picture_for(unit_->module, resource.entity, given)));
    }
    if (!for_first.empty()) {
        fail_at(unit_->module.files[0].path, "this effect takes no texture; leave out --texture");
    }
}

Texture Scenery::texture_for(std::size_t slot, const Variation& variation, const gpu::Frame& backdrop) const {
    const pipeline::Resource& resource = unit_->pipeline.resources[slot];
    if (resource.entity.has(ir::Mark::SceneDepth)) {
        return depth_texture(backdrop, resource.sampler, misreports_depth(variation.round));
    }
    if (variation.reduces_textures) {
        return reduced(textures_[slot], variation.keeps_mip_chain);
    }
    return textures_[slot];
}

} // namespace vfxgen::draw
