#include "vfxgen/targets/hlsl/spelling.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace vfxgen::hlsl {

std::string declaration(const ir::Module& module, ir::Type type, const std::string& name) {
    return type.is_array()
               ? declaration(module, module.array(type).element, fmt::format("{}[{}]", name, module.array(type).count))
               : module.type_name(type) + " " + name;
}

std::string qualifiers_of(const ir::Entity& variable) {
    return std::string(variable.has(ir::Mark::Flat) ? "nointerpolation " : "") +
           (variable.has(ir::Mark::NoPerspective) ? "noperspective " : "") +
           (variable.has(ir::Mark::Centroid) ? "centroid " : "");
}

std::string varying_semantic(std::uint32_t location) { return fmt::format("TEXCOORD{}", location); }

nlohmann::ordered_json describe_varyings(const ir::Module& module, const pipeline::Interface& interface) {
    nlohmann::ordered_json members = nlohmann::ordered_json::array();
    for (const pipeline::Varying& varying : interface.varyings) {
        if (varying.location) {
            members.push_back({{"qualifiers", qualifiers_of({.markers = varying.interpolation_markers()})},
                               {"type", module.type_name(varying.leaf.type)},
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
