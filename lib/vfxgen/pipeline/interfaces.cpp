#include "vfxgen/pipeline/interfaces.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::pipeline {
namespace {

std::string word_of(const ir::Marker& marker, std::size_t i) { return i < marker.words.size() ? marker.words[i] : ""; }

std::optional<streams::Stream> read_stream(const ir::Module& module, const ir::Field& field,
                                           ir::Diagnostics& diagnostics) {
    const ir::Marker* marker = field.marker("stream");
    const streams::UnityStream* unity = marker != nullptr ? streams::find_unity_stream(word_of(*marker, 0)) : nullptr;
    if (marker == nullptr && !field.has("own_stream")) {
        diagnostics.error(field.at, "this field is no stream; mark it with VFX_STREAM(name) or VFX_OWN_STREAM");
    } else if (marker != nullptr && unity == nullptr) {
        diagnostics.error(field.at, fmt::format("Unity has no stream '{}'; did you mean {}?", word_of(*marker, 0),
                                                streams::closest_unity_stream(word_of(*marker, 0)).name));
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

template <class Choice, std::size_t Count>
void read_choice(const ir::Function& stage, std::string_view name, std::size_t position,
                 const std::array<std::string_view, Count>& names, Choice& choice, ir::Diagnostics& diagnostics) {
    const ir::Marker* marker = stage.marker(name);
    if (marker == nullptr) {
        return;
    }
    const std::string word = word_of(*marker, position);
    const auto* found =
        std::ranges::find(names, to_lower(word), [](std::string_view each) { return to_lower(std::string(each)); });
    if (found != names.end()) {
        choice = static_cast<Choice>(found - names.begin());
    } else {
        diagnostics.error(stage.at, fmt::format("VFX_{} does not take '{}'; choose from {}", to_upper(marker->name),
                                                word, join({names.begin(), names.end()}, ", ")));
    }
}

} // namespace

bool is_streams(const ir::Module& module, ir::Type type) {
    return type.is_struct() && std::ranges::any_of(module.struct_of(type).fields, [](const ir::Field& field) {
               return field.has("stream") || field.has("own_stream") || field.has("transform");
           });
}

VertexStreams read_streams(const ir::Module& module, ir::Type type, ir::Diagnostics& diagnostics) {
    const ir::Struct& record = module.struct_of(type);
    if (record.has("instanced") && record.has("mesh")) {
        diagnostics.error(record.at, "streams are either VFX_INSTANCED or VFX_MESH; remove one");
    }
    VertexStreams result{type, {}, {}};
    std::vector<streams::Stream> list;
    std::vector<ir::Location> places;
    for (const ir::Field& field : record.fields) {
        result.fields.emplace_back();
        if (field.has("transform")) {
            if (!record.has("instanced") || field.type != ir::matrix(3, 4)) {
                diagnostics.error(field.at, "VFX_TRANSFORM needs a float3x4 in a struct marked VFX_INSTANCED");
            }
        } else if (std::optional<streams::Stream> stream = read_stream(module, field, diagnostics)) {
            result.fields.back() = list.size();
            list.push_back(std::move(*stream));
            places.push_back(field.at);
        }
    }
    result.packing = streams::pack(list, record.has("instanced") ? streams::Mode::Instanced
                                         : record.has("mesh")    ? streams::Mode::Mesh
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
        const bool is_position = is_rasterised && leaf.entity.has("position");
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
        const bool is_depth = leaf.entity.has("depth");
        const bool is_discard = leaf.entity.has("discard");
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

ir::RenderState read_state(const ir::Function& stage, ir::Diagnostics& diagnostics) {
    ir::RenderState state;
    read_choice(stage, "blend", 0, ir::blend_factor_names, state.source, diagnostics);
    read_choice(stage, "blend", 1, ir::blend_factor_names, state.destination, diagnostics);
    read_choice(stage, "cull", 0, ir::cull_names, state.cull, diagnostics);
    read_choice(stage, "depth_test", 0, ir::comparison_names, state.depth_test, diagnostics);
    read_choice(stage, "depth_write", 0, std::array<std::string_view, 2>{"Off", "On"}, state.depth_write, diagnostics);
    return state;
}

} // namespace vfxgen::pipeline
