#include "vfxgen/targets/reflection/reflection.hpp"

#include "vfxgen/ir/json.hpp"
#include "vfxgen/targets/reflection/reflect_pipeline.hpp"
#include "vfxgen/targets/reflection/reflect_values.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::targets {
namespace {

using ir::Json;

constexpr int format_version = 1;

Json describe_function(const ir::Module& module, const ir::Function& function) {
    Json result = describe_entity(function);
    result["returns"] = module.type_name(function.result);
    if (function.has(ir::Mark::Half)) {
        result["precision"] = "half";
    }
    result["parameters"] = Json::array();
    for (const ir::Variable& parameter : function.parameters()) {
        result["parameters"].push_back(describe_value(module, parameter, parameter.type));
        if (ir::is_output(parameter)) {
            result["parameters"].back()["inout"] = true;
        }
    }
    return result;
}

} // namespace

std::string reflection_file(const Unit& unit) {
    const ir::Module& module = unit.module;
    Json result{{"format", "vfxgen-reflection"}, {"version", format_version}, {"name", unit.stem},
                {"namespace", unit.identifier},  {"enums", Json::array()},    {"structs", Json::array()},
                {"functions", Json::array()}};
    for (const ir::Enumeration& enumeration : module.enumerations) {
        if (enumeration.has(ir::Mark::Private)) {
            continue;
        }
        result["enums"].push_back(describe_entity(enumeration));
        for (const auto& [name, value] : enumeration.values) {
            result["enums"].back()["values"][name] = value;
        }
    }
    for (const ir::Struct& record : module.structs) {
        result["structs"].push_back(describe_entity(record));
        for (const ir::Field& field : record.fields) {
            result["structs"].back()["fields"].push_back(describe_value(module, field, field.type, field.initial));
        }
    }
    for (const std::uint32_t index : ir::exported_functions(module)) {
        result["functions"].push_back(describe_function(module, module.functions[index]));
    }
    if (!unit.pipeline.entries.empty()) {
        result["pipeline"] = describe_pipeline(unit);
    }
    return ir::pretty(result);
}

} // namespace vfxgen::targets
