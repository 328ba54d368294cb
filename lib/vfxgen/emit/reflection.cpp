#include "vfxgen/emit/reflection.hpp"

#include "vfxgen/ir/json.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::emit {
namespace {

using ir::Json;

constexpr int format_version = 1;

Json describe(const ir::Entity& entity) {
    Json result{{"name", entity.name}};
    if (ir::written_name(entity) != entity.name) {
        result["source_name"] = entity.source_name;
    }
    if (!entity.doc.empty()) {
        result["doc"] = entity.doc;
    }
    return result;
}

Json describe_value(const ir::Module& module, const ir::Entity& entity, ir::Type type) {
    Json result = describe(entity);
    result["type"] = module.type_name(type);
    if (const ir::Marker* range = entity.marker("range")) {
        result["range"] = {ir::float_json(range->numbers[0]), ir::float_json(range->numbers[1])};
    }
    if (entity.has("unit")) {
        result["unit"] = true;
    }
    if (const ir::Marker* enumeration = entity.marker("enum")) {
        result["enum"] = module.enumerations[static_cast<std::size_t>(enumeration->numbers[0])].name;
    }
    return result;
}

Json describe_field(const ir::Module& module, const ir::Field& field) {
    Json result = describe_value(module, field, field.type);
    if (!field.initial.empty()) {
        result["default"] = ir::to_json(module, field.type, field.initial);
    }
    return result;
}

Json describe_function(const ir::Module& module, const ir::Function& function) {
    Json result = describe(function);
    result["returns"] = module.type_name(function.result);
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
        result["enums"].push_back(describe(enumeration));
        for (const auto& [name, value] : enumeration.values) {
            result["enums"].back()["values"][name] = value;
        }
    }
    for (const ir::Struct& record : module.structs) {
        result["structs"].push_back(describe(record));
        for (const ir::Field& field : record.fields) {
            result["structs"].back()["fields"].push_back(describe_field(module, field));
        }
    }
    for (const std::uint32_t index : ir::exported_functions(module)) {
        result["functions"].push_back(describe_function(module, module.functions[index]));
    }
    return ir::pretty(result);
}

} // namespace vfxgen::emit
