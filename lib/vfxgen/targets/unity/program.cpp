#include "vfxgen/targets/unity/program.hpp"

#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/bind_resources.hpp"
#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/comments.hpp"
#include "vfxgen/targets/hlsl/geometry.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"
#include "vfxgen/targets/templates.hpp"
#include "vfxgen/targets/unity/effect_functions.hpp"
#include "vfxgen/targets/unity/names.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace vfxgen::unity {
namespace {

using Values = nlohmann::ordered_json;
using pipeline::Role;

std::string stage_call(const targets::Unit& unit, const pipeline::StageFunction& stage) {
    const ir::Function& function = unit.module.functions[stage.function];
    std::vector<std::string> arguments;
    for (std::size_t i = 0; i < stage.arguments.size(); ++i) {
        const auto number = [&](std::string_view name) {
            return fmt::format("{}({})", unit.module.type_name(function.locals[i].type), name);
        };
        switch (stage.arguments[i].role) {
        case Role::Streams: arguments.emplace_back("streams"); break;
        case Role::Corners: arguments.emplace_back("corners"); break;
        case Role::Varyings: arguments.emplace_back("varyings"); break;
        case Role::FrontFacing: arguments.emplace_back("is_front"); break;
        case Role::VertexIndex: arguments.push_back(number("input.vertex_index")); break;
        case Role::InstanceIndex: arguments.push_back(number("instance_index")); break;
        case Role::TriangleIndex: arguments.push_back(number("triangle_index")); break;
        default:
            if (const ir::Type type = function.locals[i].type;
                !type.is_resource() && !passes::is_read_in_place(unit.module, type)) {
                arguments.push_back(loader_name(unit.pipeline.resources[stage.arguments[i].slot]) + "()");
            }
        }
    }
    return fmt::format("{}({})", function.name, join(arguments, ", "));
}

std::string stream_value(const streams::Packing& packing, const streams::Placed& placed, const std::string& type) {
    std::vector<std::string> parts;
    for (const streams::Piece& piece : placed.pieces) {
        const streams::Attribute& attribute = packing.attributes[piece.attribute];
        const std::string whole =
            (attribute.per_instance ? "instance." : "input.") + pipeline::attribute_name(attribute);
        parts.push_back(attribute.is_packed_color ? "VfxUnpackColor(" + whole + ")"
                        : piece.count == attribute.components
                            ? whole
                            : whole + "." + std::string("xyzw").substr(piece.first, piece.count));
    }
    return parts.size() == 1 ? parts[0] : fmt::format("{}({})", type, join(parts, ", "));
}

void add_streams(const ir::Module& module, const pipeline::VertexStreams& streams, Values& values) {
    values["streams_type"] = module.type_name(streams.type);
    values["has_streams"] = true;
    for (const streams::Attribute& attribute : streams.packing.attributes) {
        if (attribute.semantic != "TRANSFORM") {
            const ir::Type type =
                attribute.is_packed_color ? ir::uint_type : ir::numeric(ir::Scalar::Float, attribute.components);
            values[attribute.per_instance ? "instance_members" : "attributes"].push_back(
                {{"type", module.type_name(type)},
                 {"name", pipeline::attribute_name(attribute)},
                 {"semantic", attribute.full_semantic()},
                 {"is_color", attribute.is_packed_color}});
        }
    }
    for (std::size_t i = 0; i < streams.fields.size(); ++i) {
        const ir::Field& field = module.struct_of(streams.type).fields[i];
        const std::optional<std::size_t>& stream = streams.fields[i];
        values["fields"].push_back({{"name", field.name},
                                    {"value", stream ? stream_value(streams.packing, streams.packing.streams[*stream],
                                                                    module.type_name(field.type))
                                                     : "instance.transform"}});
    }
}

bool addresses_texels(const ir::Module& module) {
    bool found = false;
    for (const ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](const ir::Expr& expr) {
            found = found || expr.is(ir::Op::Load) || expr.is(ir::Op::TextureSize);
        });
    }
    return found;
}

void add_material(const Material& material, Values& values) {
    for (const Property& property : material.properties) {
        if (!property.type.empty()) {
            values["has_constants"] = true;
            values["constants"].push_back(fmt::format("{}    {} {};", targets::doc_comment(property.tooltip, "    "),
                                                      property.type, property.name));
        }
    }
    for (const ScriptValue& value : material.script_values) {
        values["uniforms"].push_back(value.declaration);
    }
    for (const auto& [slot, names] : material.textures) {
        values["uniforms"].push_back(fmt::format("{}<float4> {};\nSamplerState {};", ir::type_name_of(names.shape),
                                                 names.texture, names.sampler));
    }
    for (const KeywordText& keyword : material.keywords) {
        values["keywords"].push_back(keyword.definition);
    }
    values["readers"] = material.readers;
    values["loaders"] = material.loaders;
}

void add_fragment(const targets::Unit& unit, const pipeline::StageFunction& stage, Values& values) {
    const pipeline::FragmentResult& result = unit.pipeline.result;
    const ir::Type type = unit.module.functions[stage.function].result;
    const std::vector<pipeline::Leaf> leaves = pipeline::leaves_of(unit.module, type, pipeline::Arrays::AreLeaves);
    values["fragment_call"] = stage_call(unit, stage);
    values["result_type"] = unit.module.type_name(type);
    values["front_facing"] = stage.takes(Role::FrontFacing);
    values["color_path"] = leaves[result.color.leaf].path;
    if (result.depth) {
        values["depth"] = {{"path", leaves[result.depth->leaf].path}};
    }
    if (result.discard) {
        values["discard"] = {{"path", leaves[result.discard->leaf].path}};
    }
}

} // namespace

bool has_streams(const pipeline::Pipeline& stages, streams::Mode mode) {
    return stages.streams && stages.streams->packing.mode == mode;
}

bool reads_scene(const pipeline::Pipeline& stages, ir::Mark which) {
    return std::ranges::any_of(drawing_slots(stages),
                               [&](std::uint32_t slot) { return stages.resources[slot].entity.has(which); });
}

std::string program_file(const targets::Unit& unit, const Material& material) {
    const pipeline::Pipeline& stages = unit.pipeline;
    const ir::Module& module = unit.module;
    const std::string functions = effect_functions(unit, material);
    const Values needs{{"depth", reads_scene(stages, ir::Mark::SceneDepth)},
                       {"color", reads_scene(stages, ir::Mark::SceneColor)},
                       {"texels", addresses_texels(module)}};
    Values values{{"banner", ascii_banner(unit)},
                  {"engine", trim(targets::render_template("unity/engine.hlsl", needs))},
                  {"functions", functions},
                  {"instanced", has_streams(stages, streams::Mode::Instanced)},
                  {"vertex_index", stages.vertex->takes(Role::VertexIndex)},
                  {"instance_index", stages.vertex->takes(Role::InstanceIndex)},
                  {"vertex_call", stage_call(unit, *stages.vertex)},
                  {"raster_type", module.type_name(stages.raster.type)},
                  {"raster", hlsl::describe_varyings(module, stages.raster, hlsl::unity_half)},
                  {"raster_count", stages.raster.varyings.size() - 1},
                  {"position_path", hlsl::position_path(stages.raster)}};
    add_material(material, values);
    add_fragment(unit, *stages.fragment, values);
    if (stages.streams) {
        add_streams(module, *stages.streams, values);
    }
    if (stages.geometry) {
        const hlsl::GeometryText parts{module.functions[stages.geometry->function].result,
                                       stage_call(unit, *stages.geometry), "VfxRaster", "VfxToRaster"};
        values["geometry"] = {{"corner_type", module.type_name(stages.corners.type)},
                              {"corners", hlsl::describe_varyings(module, stages.corners, hlsl::unity_half)},
                              {"corner_count", stages.corners.varyings.size()},
                              {"most", stages.geometry->size},
                              {"body", hlsl::geometry_body(module, stages, parts, hlsl::unity_half)}};
    }
    return targets::render_template("unity/program.hlsl", values);
}

} // namespace vfxgen::unity
