#include "vfxgen/draw/replay.hpp"

#include "vfxgen/targets/templates.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace vfxgen::draw {
namespace {

constexpr std::uint32_t attribute_words = 4;

std::string glsl_type(ir::Type type) {
    const auto kind = static_cast<std::size_t>(type.scalar);
    return type.is_scalar() ? std::array{"", "int", "uint", "float"}[kind]
                            : fmt::format("{}vec{}", std::array{"", "i", "u", ""}[kind], type.width);
}

/// GLSL 3.30 does not link `smooth` with the default, which means the same.
std::string glsl_qualifiers(const pipeline::Varying& varying) {
    if (varying.is_flat()) {
        return "flat";
    }
    return std::string(varying.leaf.entity.has(ir::Mark::NoPerspective) ? "noperspective" : "") +
           (varying.leaf.entity.has(ir::Mark::Centroid) ? " centroid" : "");
}

/// What all the templates take. `position` is the stage's name for it.
nlohmann::ordered_json replay_values(const pipeline::Pipeline& pipeline, const std::string& position) {
    using Json = nlohmann::ordered_json;
    Json varyings = Json::array();
    Json scalars = Json::array();
    for (const pipeline::Varying& varying : pipeline.raster.varyings) {
        const ir::Type type = varying.leaf.type;
        const std::string name = varying.location ? pipeline.raster.prefix + varying.leaf.name : position;
        if (varying.location) {
            varyings.push_back({{"location", *varying.location},
                                {"name", name},
                                {"mode", glsl_qualifiers(varying)},
                                {"type", glsl_type(type)}});
        }
        for (unsigned i = 0; i < type.width; ++i) {
            const std::uint32_t word = varying.leaf.first_word + i;
            scalars.push_back(
                {{"word", word},
                 {"attribute", word / attribute_words},
                 {"component", word % attribute_words},
                 {"place", type.is_scalar() ? name : name + "." + "xyzw"[i]},
                 {"from_word",
                  type.scalar == ir::Scalar::Float ? "uintBitsToFloat" : glsl_type(ir::numeric(type.scalar, 1))}});
        }
    }
    return {{"varyings", varyings},
            {"scalars", scalars},
            {"words", pipeline.raster.words},
            {"last", pipeline::max_varyings}};
}

} // namespace

std::string replay_text(const pipeline::Pipeline& pipeline, ReplaySlots slots, std::string_view vertex_index) {
    nlohmann::ordered_json values = replay_values(pipeline, "gl_Position");
    values["slot"] = slots.triangles;
    values["vertex_index"] = vertex_index;
    return targets::render_template("replay.vert", values);
}

std::string catcher_text(const pipeline::Pipeline& pipeline, ReplaySlots slots) {
    nlohmann::ordered_json values = replay_values(pipeline, "gl_FragCoord");
    values["slot"] = slots.fragments;
    values["lanes"] = pipeline.fragment->uses_derivatives ? 4 : 1;
    return targets::render_template("catch.frag", values);
}

opengl::Shader replay_by_name(const pipeline::Pipeline& pipeline, opengl::Profile profile) {
    nlohmann::ordered_json values = replay_values(pipeline, "gl_Position");
    for (std::size_t location = 0; location < replay_attributes(pipeline.raster).size(); ++location) {
        values["attributes"].push_back({{"location", location}});
    }
    return opengl::own_shader(profile, targets::render_template("replay_opengl.vert", values));
}

std::vector<gpu::VertexInput> replay_attributes(const pipeline::Interface& raster) {
    std::vector<gpu::VertexInput> inputs;
    for (std::uint32_t word = 0; word < raster.words; word += attribute_words) {
        inputs.push_back({.components = std::min(attribute_words, raster.words - word),
                          .is_uint = true,
                          .per_instance = false,
                          .offset = 4 * word});
    }
    return inputs;
}

opengl::Orientation replay_orientation(ir::Conventions conventions) {
    return conventions.gl_upright ? opengl::Orientation::Upright : opengl::Orientation::FlippedByHost;
}

opengl::State replay_state(const pipeline::Pipeline& pipeline, ir::RenderState render) {
    return {.render = ir::under(pipeline.conventions, render), .orientation = replay_orientation(pipeline.conventions)};
}

} // namespace vfxgen::draw
