#include "vfxgen/targets/unity/unity_files.hpp"

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/targets/templates.hpp"
#include "vfxgen/targets/unity/graph.hpp"
#include "vfxgen/targets/unity/names.hpp"
#include "vfxgen/targets/unity/program.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace vfxgen::unity {
namespace {

/// Why the effect, which has a vertex stage, gets no shader.
std::optional<ir::Note> find_obstacle(const targets::Unit& unit) {
    const pipeline::Pipeline& stages = unit.pipeline;
    if (!stages.fragment) {
        return ir::Note{unit.module.functions[stages.vertex->function].at, "a pass needs a VFX_FRAGMENT function"};
    }
    for (const pipeline::StageFunction& stage : drawing_stages(stages)) {
        for (const ir::Variable& parameter : unit.module.functions[stage.function].parameters()) {
            if (parameter.type.kind == ir::TypeKind::Buffer) {
                return ir::Note{parameter.at,
                                fmt::format("the draw reads the buffer '{}', and Unity's renderers neither fill "
                                            "buffers nor run compute stages; take VFX_STREAM fields instead",
                                            ir::written_name(parameter))};
            }
        }
    }
    if (stages.streams && !has_streams(stages, streams::Mode::Mesh)) {
        for (const ir::Field& field : unit.module.struct_of(stages.streams->type).fields) {
            if (field.has(ir::Mark::OwnStream)) {
                return ir::Note{field.at, "a particle system cannot send a VFX_OWN_STREAM; use a Custom1 or Custom2 "
                                          "stream, such as VFX_STREAM(Custom1XYZW)"};
            }
        }
    }
    return std::nullopt;
}

std::string program_name(const targets::Unit& unit) { return unit.identifier + ".unity.hlsl"; }
std::string class_name(const targets::Unit& unit, const char* job) { return capitalised(unit.identifier) + job; }

std::string shader_file(const targets::Unit& unit, const Material& material, bool is_urp) {
    const pipeline::Pipeline& stages = unit.pipeline;
    const ir::RenderState& state = stages.state;
    const bool reads_depth = reads_scene(stages, ir::Mark::SceneDepth);
    const bool reads_color = reads_scene(stages, ir::Mark::SceneColor);
    // The scene is complete only once the opaque queues are drawn.
    const bool is_late = state.blends() || !state.depth_write || reads_depth || reads_color;
    const bool is_instanced = has_streams(stages, streams::Mode::Instanced);
    const auto provides = [&](std::string_view what) {
        return std::ranges::count(stages.resources, what, &pipeline::Resource::provided) > 0;
    };
    std::vector<std::string> pragmas;
    std::ranges::transform(material.keywords, std::back_inserter(pragmas), &KeywordText::pragma);
    std::vector<std::string> properties;
    std::ranges::transform(material.properties, std::back_inserter(properties), &Property::line);
    return targets::render_template(
        "unity/shader",
        {{"banner", ascii_banner(unit)},
         {"name", unit.identifier},
         {"urp", is_urp},
         {"properties", properties},
         {"queue", is_late                 ? "Transparent"
                   : stages.result.discard ? "AlphaTest"
                                           : "Geometry"},
         {"render_type", is_late                 ? "Transparent"
                         : stages.result.discard ? "TransparentCutout"
                                                 : "Opaque"},
         {"mesh", has_streams(stages, streams::Mode::Mesh)},
         {"blend",
          state.blends() ? fmt::format("{} {}", ir::name_of(state.source), ir::name_of(state.destination)) : "Off"},
         {"cull", ir::name_of(state.cull)},
         {"depth_test", ir::name_of(state.depth_test)},
         {"depth_write", state.depth_write ? "On" : "Off"},
         {"model", is_instanced      ? "4.5"
                   : stages.geometry ? "4.0"
                                     : "3.5"},
         {"geometry", stages.geometry.has_value()},
         {"instanced", is_instanced},
         {"object", provides("object")},
         {"fog", provides("fog")},
         {"light", provides("light")},
         {"depth", reads_depth},
         {"color", reads_color},
         {"keywords", pragmas},
         {"program", program_name(unit)},
         {"inspector", class_name(unit, "Inspector")}});
}

std::string inspector_file(const targets::Unit& unit, const Material& material) {
    nlohmann::ordered_json tooltips = nlohmann::ordered_json::array();
    for (const Property& property : material.properties) {
        if (!property.tooltip.empty()) {
            // Every escape of JSON means the same in C#.
            const std::string literal =
                nlohmann::json(property.tooltip).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
            tooltips.push_back({{"name", property.name}, {"literal", literal}});
        }
    }
    return targets::render_template(
        "unity/inspector.cs",
        {{"banner", ascii_banner(unit)}, {"class", class_name(unit, "Inspector")}, {"tooltips", tooltips}});
}

std::string streams_file(const targets::Unit& unit) {
    const streams::Packing& packing = unit.pipeline.streams->packing;
    std::vector<std::string_view> names;
    bool is_for_trails = false;
    for (const streams::Placed& placed : packing.streams) {
        names.push_back(placed.stream.unity->name);
        is_for_trails = is_for_trails || names.back().find("Trail") != std::string_view::npos;
    }
    // A renderer always sends Position, which shifts no other stream.
    if (std::ranges::count(names, "Position") == 0) {
        names.insert(names.begin(), "Position");
    }
    return targets::render_template("unity/streams.cs", {{"banner", ascii_banner(unit)},
                                                         {"class", class_name(unit, "Streams")},
                                                         {"streams", names},
                                                         {"trails", is_for_trails},
                                                         {"instanced", packing.mode == streams::Mode::Instanced}});
}

} // namespace

std::vector<targets::PlannedFile> plan_files(const targets::Unit& unit) {
    std::vector<targets::PlannedFile> files;
    if (!ir::exported_functions(unit.module).empty()) {
        files.push_back({unit.identifier + ".graph.hlsl", [&unit] { return graph_file(unit); }});
    }
    if (!unit.pipeline.vertex || find_obstacle(unit)) {
        return files;
    }
    const auto renamed = std::make_shared<const targets::Unit>(clear_of_unity(unit));
    const auto material = std::make_shared<const Material>(describe_material(*renamed));
    files.push_back({program_name(unit), [renamed, material] { return program_file(*renamed, *material); }});
    for (const bool is_urp : {true, false}) {
        files.push_back({unit.identifier + (is_urp ? ".urp.shader" : ".builtin.shader"),
                         [&unit, material, is_urp] { return shader_file(unit, *material, is_urp); }});
    }
    files.push_back({class_name(unit, "Inspector.cs"), [&unit, material] { return inspector_file(unit, *material); }});
    if (unit.pipeline.streams && !has_streams(unit.pipeline, streams::Mode::Mesh)) {
        files.push_back({class_name(unit, "Streams.cs"), [&unit] { return streams_file(unit); }});
    }
    return files;
}

std::vector<ir::Note> find_gaps(const targets::Unit& unit) {
    std::vector<ir::Note> gaps;
    const auto warn = [&](ir::Location at, const std::string& message) { gaps.push_back({at, message}); };
    for (const std::uint32_t index : ir::exported_functions(unit.module)) {
        if (const ir::Function& function = unit.module.functions[index]; !fits_node(unit.module, function)) {
            warn(function.at,
                 fmt::format("this gets no Shader Graph node: it would have more than {} ports", max_ports));
        }
    }
    if (const std::optional<ir::Note> obstacle = unit.pipeline.vertex ? find_obstacle(unit) : std::nullopt) {
        warn(obstacle->at, "no Unity shader is written: " + obstacle->message);
        return gaps;
    }
    for (const pipeline::StageFunction& compute : unit.pipeline.computes) {
        warn(unit.module.functions[compute.function].at, "Unity output leaves out compute stages");
    }
    for (const ScriptValue& value : describe_material(unit).script_values) {
        if (!value.is_of_library) {
            warn(value.at,
                 fmt::format("Unity has no value for this, so it is zero until a script sets {}", value.name));
        }
    }
    return gaps;
}

} // namespace vfxgen::unity
