#include "vfxgen/pipeline/textures.hpp"

#include "vfxgen/ir/walk.hpp"

#include <fmt/format.h>

#include <set>

namespace vfxgen::pipeline {
namespace {

/// The scene ends at its edges, a cube has none, and depths must not be blended.
ir::Sampler sampler_of(const Resource& texture) {
    using Address = ir::Sampler::Address;
    const ir::Entity& marked = texture.entity;
    const bool clamps =
        texture.is_of_scene() || ir::shape_of(texture.type) == ir::TextureShape::Cube || marked.has(ir::Mark::Clamp);
    return {clamps                         ? Address::Clamp
            : marked.has(ir::Mark::Mirror) ? Address::Mirror
                                           : Address::Repeat,
            marked.has(ir::Mark::SceneDepth) || marked.has(ir::Mark::Nearest) ? ir::Sampler::Filter::Nearest
                                                                              : ir::Sampler::Filter::Linear};
}

void check_texture(const Resource& texture, ir::Diagnostics& diagnostics) {
    using enum ir::Mark;
    const ir::Entity& marked = texture.entity;
    for (const auto& [one, other] : {std::pair(Mirror, Clamp),
                                     {Mirror, SceneDepth},
                                     {Mirror, SceneColor},
                                     {SceneColor, SceneDepth},
                                     {SceneColor, Texture},
                                     {Srgb, SceneDepth},
                                     {Srgb, SceneColor}}) {
        if (marked.has(one) && marked.has(other)) {
            diagnostics.error(marked.at, fmt::format("a texture cannot have both {} and {}; remove one",
                                                     ir::macro_name(one), ir::macro_name(other)));
        }
    }
    if (texture.is_of_scene() && ir::shape_of(texture.type) != ir::TextureShape::Flat) {
        diagnostics.error(marked.at, "the scene's depth and colour are flat; take a Texture2D");
    }
    if (marked.has(Mirror) && ir::shape_of(texture.type) == ir::TextureShape::Cube) {
        diagnostics.error(marked.at, "a cube has no edge to mirror at; remove VFX_MIRROR");
    }
}

/// A function, and one of its parameters.
using TextureParameter = std::pair<std::uint32_t, std::uint32_t>;

std::set<TextureParameter> parameters_that_need_own_size(const ir::Module& module) {
    std::set<TextureParameter> found;
    for (std::uint32_t function = 0; function < module.functions.size(); ++function) {
        ir::walk_exprs(module.functions[function].body, [&](const ir::Expr& expr) {
            const bool names_level = expr.is(ir::Op::TextureSize) &&
                                     (expr.args[1].kind != ir::ExprKind::Constant || expr.args[1].index != 0);
            if (expr.is(ir::Op::Load) || names_level) {
                found.emplace(function, expr.args[0].index);
            }
            for (std::uint32_t i = 0; expr.kind == ir::ExprKind::Call && i < expr.args.size(); ++i) {
                if (found.contains({expr.index, i})) {
                    found.emplace(function, expr.args[i].index);
                }
            }
        });
    }
    return found;
}

} // namespace

void describe_textures(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics) {
    for (Resource& resource : pipeline.resources) {
        if (resource.kind == ir::ResourceKind::Texture) {
            check_texture(resource, diagnostics);
            resource.sampler = sampler_of(resource);
        }
    }
    const std::set<TextureParameter> sized = parameters_that_need_own_size(module);
    for (const Entry& entry : pipeline.entries) {
        for (std::uint32_t i = 0; i < entry.source.arguments.size(); ++i) {
            if (sized.contains({entry.source.function, i})) {
                pipeline.resources[entry.source.arguments[i].slot].needs_own_size = true;
            }
        }
    }
}

} // namespace vfxgen::pipeline
