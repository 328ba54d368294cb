#include "vfxgen/targets/hlsl/spelling.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace vfxgen::hlsl {

std::string declaration(const ir::Module& module, ir::Type type, const std::string& name) {
    return type.is_array()
               ? declaration(module, module.array(type).element, fmt::format("{}[{}]", name, module.array(type).count))
               : module.type_name(type) + " " + name;
}

std::string half_type(ir::Type type, std::string_view half) {
    return std::string(half) + (type.is_vector() ? std::to_string(type.width) : "");
}

std::string qualifiers_of(const ir::Entity& variable) {
    return std::string(variable.has(ir::Mark::Flat) ? "nointerpolation " : "") +
           (variable.has(ir::Mark::NoPerspective) ? "noperspective " : "") +
           (variable.has(ir::Mark::Centroid) ? "centroid " : "");
}

std::string varying_semantic(std::uint32_t location) { return fmt::format("TEXCOORD{}", location); }

nlohmann::ordered_json describe_varyings(const ir::Module& module, const pipeline::Interface& interface,
                                         std::string_view half) {
    nlohmann::ordered_json members = nlohmann::ordered_json::array();
    for (const pipeline::Varying& varying : interface.varyings) {
        if (varying.location) {
            members.push_back(
                {{"qualifiers", qualifiers_of({.markers = varying.interpolation_markers()})},
                 {"type", varying.is_half() && interface.position() ? half_type(varying.leaf.type, half)
                                                                    : module.type_name(varying.leaf.type)},
                 {"half_type", varying.is_half() ? nlohmann::ordered_json(half_type(varying.leaf.type, half))
                                                 : nlohmann::ordered_json(false)},
                 {"name", interface.prefix + varying.leaf.name},
                 {"semantic", varying_semantic(*varying.location)},
                 {"path", varying.leaf.path}});
        }
    }
    return members;
}

std::string position_path(const pipeline::Interface& raster) {
    return std::ranges::find_if(raster.varyings, [](const pipeline::Varying& each) { return !each.location; })
        ->leaf.path;
}

} // namespace vfxgen::hlsl
