#include "vfxgen/pipeline/interfaces.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::pipeline {
namespace {

std::optional<streams::Stream> read_stream(const ir::Module& module, const ir::Field& field,
                                           ir::Diagnostics& diagnostics) {
    const std::string* name = field.name_in(ir::Mark::Stream);
    const streams::UnityStream* unity = name != nullptr ? streams::find_unity_stream(*name) : nullptr;
    if (name == nullptr && !field.has(ir::Mark::OwnStream)) {
        diagnostics.error(field.at, "this field is no stream; mark it with VFX_STREAM(name) or VFX_OWN_STREAM");
    } else if (name != nullptr && unity == nullptr) {
        diagnostics.error(field.at, fmt::format("Unity has no stream '{}'; did you mean {}?", *name,
                                                streams::closest_unity_stream(*name).name));
    } else if (unity != nullptr && field.type != ir::numeric(ir::Scalar::Float, unity->components)) {
        diagnostics.error(field.at, fmt::format("the stream {} is a {}; give the field that type", unity->name,
                                                module.type_name(ir::numeric(ir::Scalar::Float, unity->components))));
    } else if (!field.type.holds(ir::Scalar::Float)) {
        diagnostics.error(field.at, "a stream holds one to four floats; convert it in the stage");
    } else {
        return unity != nullptr ? streams::stream_of(*unity)
                                : streams::Stream{ir::written_name(field), field.type.width};
    }
    return std::nullopt;
}

} // namespace

bool is_streams(const ir::Module& module, ir::Type type) {
    return type.is_struct() && std::ranges::any_of(module.struct_of(type).fields, [](const ir::Field& field) {
               return field.has(ir::Mark::Stream) || field.has(ir::Mark::OwnStream) || field.has(ir::Mark::Transform);
           });
}

VertexStreams read_streams(const ir::Module& module, ir::Type type, ir::Diagnostics& diagnostics) {
    const ir::Struct& record = module.struct_of(type);
    if (record.has(ir::Mark::Instanced) && record.has(ir::Mark::Mesh)) {
        diagnostics.error(record.at, "streams are either VFX_INSTANCED or VFX_MESH; remove one");
    }
    VertexStreams result{type, {}, {}};
    std::vector<streams::Stream> list;
    std::vector<ir::Location> places;
    for (const ir::Field& field : record.fields) {
        result.fields.emplace_back();
        if (field.has(ir::Mark::Transform)) {
            if (!record.has(ir::Mark::Instanced) || field.type != ir::matrix(3, 4)) {
                diagnostics.error(field.at, "VFX_TRANSFORM needs a float3x4 in a struct marked VFX_INSTANCED");
            }
        } else if (std::optional<streams::Stream> stream = read_stream(module, field, diagnostics)) {
            result.fields.back() = list.size();
            list.push_back(std::move(*stream));
            places.push_back(field.at);
        }
    }
    result.packing = streams::pack(list, record.has(ir::Mark::Instanced) ? streams::Mode::Instanced
                                         : record.has(ir::Mark::Mesh)    ? streams::Mode::Mesh
                                                                         : streams::Mode::Particles);
    if (const std::optional<streams::Problem>& problem = result.packing.problem) {
        diagnostics.error(places[problem->stream], problem->message);
    }
    return result;
}

Interface read_interface(const ir::Module& module, ir::Type type, bool is_rasterised, ir::Location at,
                         ir::Diagnostics& diagnostics) {
    Interface result{type, is_rasterised ? "v_" : "g_", {}, module.word_count(type)};
    if (!type.is_struct()) {
        diagnostics.error(at, "a vertex is a struct of the values that the next stage takes; return one");
        return result;
    }
    std::uint32_t location = 0;
    for (Leaf& leaf : leaves_of(module, type, Arrays::AreLeaves)) {
        const bool is_position = is_rasterised && leaf.entity.has(ir::Mark::Position);
        if (is_position && (leaf.type != ir::float4_type || result.position())) {
            diagnostics.error(leaf.entity.at, "VFX_POSITION marks one float4; remove it here");
        } else if (!leaf.type.is_numeric() || leaf.type.scalar == ir::Scalar::Bool) {
            diagnostics.error(leaf.entity.at,
                              fmt::format("the type {} cannot pass between stages; use float or integer vectors",
                                          module.type_name(leaf.type)));
        } else if (!is_position && location == max_varyings) {
            diagnostics.error(
                leaf.entity.at,
                fmt::format("at most {} values pass between stages; join some into float4s", max_varyings));
        }
        result.varyings.push_back({std::move(leaf), is_position ? std::nullopt : std::optional(location++)});
    }
    if (is_rasterised && !result.position()) {
        diagnostics.error(module.struct_of(type).at,
                          "the rasteriser needs a clip position; mark a float4 with VFX_POSITION");
    }
    return result;
}

FragmentResult read_fragment_result(const ir::Module& module, const ir::Function& stage, ir::Diagnostics& diagnostics) {
    FragmentResult result;
    std::optional<FragmentResult::Part> color;
    bool is_sound = true;
    std::uint32_t position = 0;
    for (const Leaf& leaf : leaves_of(module, stage.result, Arrays::AreLeaves)) {
        const bool is_depth = leaf.entity.has(ir::Mark::Depth);
        const bool is_discard = leaf.entity.has(ir::Mark::Discard);
        std::optional<FragmentResult::Part>& part = is_depth ? result.depth : is_discard ? result.discard : color;
        is_sound = is_sound && !part &&
                   leaf.type == (is_depth     ? ir::float_type
                                 : is_discard ? ir::bool_type
                                              : ir::float4_type);
        part = {position++, leaf.first_word};
    }
    if (!is_sound || !color) {
        diagnostics.error(stage.at, "a fragment stage returns a float4, or a struct of one float4 and at most a "
                                    "VFX_DEPTH float and a VFX_DISCARD bool");
    }
    result.color = color.value_or(FragmentResult::Part{});
    return result;
}

ir::RenderState read_state(const ir::Function& stage) {
    ir::RenderState state;
    if (const auto* blend = stage.value_of<ir::Blend>(ir::Mark::Blend)) {
        state.source = blend->source;
        state.destination = blend->destination;
    }
    if (const auto* cull = stage.value_of<ir::Cull>(ir::Mark::Cull)) {
        state.cull = *cull;
    }
    if (const auto* test = stage.value_of<ir::Comparison>(ir::Mark::DepthTest)) {
        state.depth_test = *test;
    }
    if (const auto* writes = stage.value_of<bool>(ir::Mark::DepthWrite)) {
        state.depth_write = *writes;
    }
    return state;
}

} // namespace vfxgen::pipeline
