#include "vfxgen/targets/unity/effect_functions.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/pipeline/entry_builder.hpp"
#include "vfxgen/pipeline/stored_access.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/hlsl/hlsl.hpp"
#include "vfxgen/targets/unity/names.hpp"

#include <fmt/core.h>

namespace vfxgen::unity {
namespace {

/// SPIRV-Cross prints only what an entry point reaches. One that calls every stage gets shared functions once.
ir::Shader calling_every_stage(const targets::Unit& unit) {
    // The program names the effect's structs and functions, so no name of a resource, which it drops, may displace
    // them.
    pipeline::Pipeline stages = unit.pipeline;
    stages.keywords.clear(); // The material's loaders give them.
    for (std::size_t slot = 0; slot < stages.resources.size(); ++slot) {
        stages.resources[slot].variable_name = fmt::format("VfxResource{}", slot);
        stages.resources[slot].block_name = fmt::format("VfxBlock{}", slot);
    }
    pipeline::EntryBuilder out(unit.module, stages, {});
    for (const pipeline::StageFunction& stage : drawing_stages(stages)) {
        ir::Expr call = out.call(stage, [&](pipeline::Role role) {
            const auto position =
                std::ranges::find(stage.arguments, role, &pipeline::Argument::role) - stage.arguments.begin();
            return ir::add_local(out.function(), fmt::format("VfxArgument{}", out.function().locals.size()),
                                 unit.module.functions[stage.function].locals[static_cast<std::size_t>(position)].type);
        });
        out.function().body.push_back({ir::StmtKind::Call, ir::list(std::move(call))});
    }
    return out.finish_without_layouts(ir::Stage::Fragment, 1);
}

/// Makes calls to functions that the module only declares. They are numbered from its end until `finish`.
class Externals {
public:
    explicit Externals(ir::Module& module) : module_(module) {}

    ir::Expr call(const std::string& spelling, ir::Type result, std::vector<ir::Expr> arguments) {
        ir::Function function{
            {.name = fmt::format("VfxExternal{}", added_.size()), .markers = {{ir::Mark::External, spelling}}}, result};
        for (const ir::Expr& argument : arguments) {
            ir::add_local(function, fmt::format("VfxArgument{}", function.parameter_count++), argument.type);
        }
        function.body.push_back(ir::return_value(ir::zero(result)));
        added_.push_back(std::move(function));
        return {ir::ExprKind::Call, result, static_cast<std::uint32_t>(module_.functions.size() + added_.size() - 1),
                std::move(arguments)};
    }

    ir::Expr constant(const std::string& spelling) {
        return ir::add_global(module_, {{.markers = {{ir::Mark::External, spelling}}},
                                        ir::int_type,
                                        ir::Storage::Constant,
                                        ir::zero(ir::int_type)});
    }

    /// Puts the functions before their callers.
    void finish() {
        const auto own = static_cast<std::uint32_t>(module_.functions.size());
        const auto added = static_cast<std::uint32_t>(added_.size());
        for (ir::Function& function : module_.functions) {
            ir::walk_exprs(function.body, [&](ir::Expr& expr) {
                if (expr.kind == ir::ExprKind::Call) {
                    expr.index = expr.index < own ? expr.index + added : expr.index - own;
                }
            });
        }
        module_.functions.insert(module_.functions.begin(), added_.begin(), added_.end());
    }

private:
    ir::Module& module_;
    std::vector<ir::Function> added_;
};

void leave_blocks_to_unity(ir::Module& module, const pipeline::Pipeline& stages, Externals& externals) {
    for (std::uint32_t global = 0; global < module.globals.size(); ++global) {
        const ir::Global& block = module.globals[global];
        if (block.storage != ir::Storage::Resource || block.type != stages.resources[block.slot].type ||
            !block.type.is_struct()) {
            continue;
        }
        const pipeline::Resource& resource = stages.resources[block.slot];
        pipeline::read_block_through(module, global, [&](std::uint32_t member, std::optional<ir::Expr> index) {
            const pipeline::Leaf& leaf = stages.layout_of(resource).members[member].leaf;
            return externals.call(reader_name(resource, leaf), leaf.type,
                                  index ? ir::list(std::move(*index)) : std::vector<ir::Expr>{});
        });
    }
}

/// The scene has one level, and counts as having a texel for each pixel, whatever size Unity gives it.
ir::Expr read_of_scene(ir::Expr read, const pipeline::Resource& texture, Externals& externals) {
    const ir::Type pair = ir::numeric(ir::Scalar::Float, 2);
    if (read.is(ir::Op::TextureSize)) {
        return externals.call("VfxSceneSize", read.type, {});
    }
    ir::Expr uv = std::move(read.args[1]);
    if (read.is(ir::Op::Load)) {
        uv = externals.call("VfxSceneUv", pair, ir::list(std::move(uv)));
    }
    return externals.call(texture.entity.has(ir::Mark::SceneDepth) ? "VfxSceneDepth" : "VfxSceneColor", read.type,
                          ir::list(std::move(uv)));
}

ir::Expr read_of_material(ir::Expr read, const TextureNames& names, Externals& externals) {
    if (read.is(ir::Op::TextureSize)) {
        return externals.call("VfxTextureSize", read.type, {externals.constant(names.texture), read.args[1]});
    }
    if (read.is(ir::Op::Load)) {
        const ir::Type with_level = ir::numeric(ir::Scalar::Int, read.args[1].type.width + 1U);
        return externals.call(names.texture + ".Load", read.type,
                              {ir::construct(with_level, {read.args[1], read.args[2]})});
    }
    // HLSL's methods are the operations' names, in capitals.
    read.args[0] = externals.constant(names.sampler);
    return externals.call(names.texture + "." + capitalised(ir::info(read.op).name), read.type, std::move(read.args));
}

void leave_pixels_to_unity(ir::Module& module, const pipeline::Pipeline& stages, const Material& material,
                           Externals& externals) {
    const auto replace = [&](ir::Expr& expr) {
        if (expr.is(ir::Op::Ddy)) {
            expr = externals.call("VFX_DDY", expr.type, std::move(expr.args));
        } else if (expr.kind == ir::ExprKind::Operation && ir::takes_texture(expr.op)) {
            const std::uint32_t slot = module.globals[expr.args[0].index].slot;
            expr = stages.resources[slot].is_of_scene() ? read_of_scene(expr, stages.resources[slot], externals)
                                                        : read_of_material(expr, material.textures.at(slot), externals);
        }
    };
    for (ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, replace);
    }
}

} // namespace

std::string effect_functions(const targets::Unit& unit, const Material& material) {
    ir::Shader shader = calling_every_stage(unit);
    Externals externals(shader.module);
    leave_blocks_to_unity(shader.module, unit.pipeline, externals);
    leave_pixels_to_unity(shader.module, unit.pipeline, material, externals);
    externals.finish();
    cross::Chunks chunks = hlsl::print_functions(std::move(shader), unit, hlsl::unity_half);
    // Only the entry point, which is gone, read the blocks that are copied.
    std::erase_if(chunks, [](const cross::Chunk& chunk) { return chunk.text.starts_with("cbuffer "); });
    return std::string(trim(cross::join_chunks(chunks)));
}

} // namespace vfxgen::unity
