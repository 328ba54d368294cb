#include "vfxgen/targets/target.hpp"

namespace vfxgen::targets {

std::string Target::library_name(const Unit& unit) const { return unit.stem + std::string(files.extension); }

bool Target::has_form(const pipeline::Pipeline& stages, const pipeline::Entry& entry) const {
    const bool needs_geometry_shader = stages.geometry && !entry.is_pulled && entry.stage() <= ir::Stage::Geometry;
    return !needs_geometry_shader || capabilities.has_geometry_shaders;
}

std::optional<std::string> Target::find_obstacle(const pipeline::Pipeline& stages, const pipeline::Entry& entry) const {
    return capabilities.find_obstacle != nullptr ? capabilities.find_obstacle(*this, stages, entry) : std::nullopt;
}

bool Target::has_entry(const pipeline::Pipeline& stages, const pipeline::Entry& entry) const {
    return files.stages != Stages::Elsewhere && has_form(stages, entry) && !find_obstacle(stages, entry);
}

std::string Target::entry_name(const Unit& unit, const pipeline::Entry& entry) const {
    return files.stages == Stages::InLibrary ? library_name(unit)
                                             : unit.stem + "." + entry.name + std::string(files.extension);
}

std::string Target::entry_point_name(const Unit& unit, const pipeline::Entry& entry) const {
    return printer.entry_point_name != nullptr ? printer.entry_point_name(unit, entry) : "main";
}

std::string Target::function_name(const ir::Function& function) const {
    return printer.function_name != nullptr ? printer.function_name(function) : function.name;
}

std::vector<ir::Note> Target::find_warnings(const Unit& unit) const {
    return capabilities.find_warnings != nullptr ? capabilities.find_warnings(unit) : std::vector<ir::Note>{};
}

} // namespace vfxgen::targets
