#include "vfxgen/targets/cross/entry_file.hpp"

#include "vfxgen/targets/cross/shader_text.hpp"
#include "vfxgen/targets/spirv/tools.hpp"
#include "vfxgen/targets/templates.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace vfxgen::targets {
namespace {

using pipeline::Entry;
using pipeline::Pipeline;
using pipeline::Role;

/// In the order of SPIRV-Cross's structs, with the position last, since Direct3D links stages by order.
nlohmann::ordered_json hlsl_members(const ir::Module& module, pipeline::Interface interface) {
    std::ranges::sort(interface.varyings, {},
                      [](const pipeline::Varying& each) { return each.location.value_or(pipeline::max_varyings); });
    nlohmann::ordered_json members = nlohmann::ordered_json::array();
    for (const pipeline::Varying& varying : interface.varyings) {
        const std::string qualifiers =
            varying.is_flat() ? "nointerpolation "
                              : std::string(varying.leaf.entity.has(ir::Mark::NoPerspective) ? "noperspective " : "") +
                                    (varying.leaf.entity.has(ir::Mark::Centroid) ? "centroid " : "");
        members.push_back(
            {{"type", module.type_name(varying.leaf.type)},
             {"name", varying.location ? interface.prefix + varying.leaf.name : "gl_Position"},
             {"semantic", varying.location ? fmt::format("TEXCOORD{}", *varying.location) : "SV_Position"},
             {"qualifiers", qualifiers},
             {"path", varying.leaf.path}});
    }
    return members;
}

/// SPIRV-Cross prints the functions, but no geometry entry point for HLSL.
std::vector<Chunk> hlsl_geometry(const Unit& unit) {
    const Pipeline& stages = unit.pipeline;
    const std::string function = "vfx_make_strip";
    std::vector<Chunk> chunks = print_shader(pipeline::build_strip_function(unit.module, stages, function),
                                             Language::Hlsl, {unit.identifier + "_"});
    std::erase_if(chunks, [](const Chunk& chunk) { return chunk.name == "main" || chunk.name == "vert_main"; });
    const ir::Struct& strip = unit.module.struct_of(unit.module.functions[stages.geometry->function].result);
    chunks.push_back({Chunk::Kind::Function, "main",
                      render_template("geometry.hlsl", {{"inputs", hlsl_members(unit.module, stages.corners)},
                                                        {"outputs", hlsl_members(unit.module, stages.raster)},
                                                        {"most", stages.geometry->size},
                                                        {"corner", unit.module.type_name(stages.corners.type)},
                                                        {"strip", strip.name},
                                                        {"vertices", strip.fields[0].name},
                                                        {"count", strip.fields[1].name},
                                                        {"function", function},
                                                        {"flip_y", stages.conventions.flip_y},
                                                        {"clip_minus_one", stages.conventions.clip_minus_one}})});
    return chunks;
}

bool reads_buffer(const Pipeline& stages, const pipeline::StageFunction& stage) {
    return std::ranges::any_of(stage.arguments, [&](const pipeline::Argument& argument) {
        return argument.role == Role::Resource && stages.resources[argument.slot].kind == ir::ResourceKind::Buffer;
    });
}

} // namespace

bool has_form(const Pipeline& pipeline, const Entry& entry, Language language) {
    const bool needs_geometry_shader = pipeline.geometry && !entry.is_pulled && entry.stage() <= ir::Stage::Geometry;
    return !needs_geometry_shader || (language != Language::Msl && language != Language::Es300);
}

std::optional<std::string> find_obstacle(const Pipeline& pipeline, const Entry& entry, Language language) {
    if (!is_opengl(language)) {
        return std::nullopt;
    }
    const std::string api = language == Language::Gl330 ? "OpenGL 3.3" : "OpenGL ES 3.0";
    if (entry.stage() == ir::Stage::Compute) {
        return api + " has no compute shaders";
    }
    if (reads_buffer(pipeline, entry.source) || (entry.is_pulled && reads_buffer(pipeline, *pipeline.vertex))) {
        return api + " has no storage buffers";
    }
    if (entry.is_pulled && (pipeline.vertex->takes(Role::VertexIndex) || pipeline.vertex->takes(Role::InstanceIndex))) {
        return api + " draws each triangle as an instance, so the vertex stage cannot know its vertex or instance";
    }
    if (pipeline::attributes_of(pipeline, entry, api_of(language)).size() > streams::max_attributes) {
        return fmt::format("{} has {} attributes for the three corners of a triangle", api, streams::max_attributes);
    }
    const auto is_linear = [](const pipeline::Varying& varying) { return varying.interpolation() == "no_perspective"; };
    if (language == Language::Es300 && std::ranges::any_of(pipeline.raster.varyings, is_linear)) {
        return api + " has no VFX_NO_PERSPECTIVE";
    }
    return std::nullopt;
}

std::string entry_point_name(const Unit& unit, const Entry& entry, Language language) {
    return language == Language::Msl ? unit.identifier + "_" + entry.name : "main";
}

std::vector<Chunk> entry_chunks(const Unit& unit, const Entry& entry, Language language) {
    if (language == Language::Hlsl && entry.stage() == ir::Stage::Geometry) {
        return hlsl_geometry(unit);
    }
    CrossNames names{unit.identifier + "_", entry_point_name(unit, entry, language)};
    for (const streams::Attribute& attribute : pipeline::attributes_of(unit.pipeline, entry, api_of(language))) {
        names.semantics.push_back(attribute.full_semantic());
    }
    return print_shader(pipeline::build_entry(unit.module, unit.pipeline, entry, api_of(language)), language, names);
}

std::string entry_file(const Unit& unit, const Entry& entry, Language language) {
    std::string text = join_chunks(entry_chunks(unit, entry, language));
    // WebGL wants the version on the very first line.
    return text.insert(text.starts_with("#version") ? text.find('\n') + 1 : 0, "// " + banner_of(unit) + "\n");
}

std::string spirv_file(const Unit& unit, const Entry& entry) {
    const spirv::Binary binary = spirv::optimise(
        spirv::write(pipeline::build_entry(unit.module, unit.pipeline, entry, {}), {.rows_in_ir = true}));
    return {reinterpret_cast<const char*>(binary.data()), binary.size() * sizeof(binary[0])};
}

} // namespace vfxgen::targets
