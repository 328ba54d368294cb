#include "vfxgen/emit/reflect_values.hpp"

#include "vfxgen/ir/signature.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::emit {

ir::Json describe_entity(const ir::Entity& entity) {
    ir::Json result{{"name", entity.name}};
    if (ir::written_name(entity) != entity.name) {
        result["source_name"] = entity.source_name;
    }
    if (!entity.doc.empty()) {
        result["doc"] = entity.doc;
    }
    return result;
}

ir::Json describe_value(const ir::Module& module, const ir::Entity& entity, ir::Type type,
                        const std::vector<ir::Word>& initial) {
    ir::Json result = describe_entity(entity);
    result["type"] = module.type_name(type);
    if (const ir::Marker* range = entity.marker("range")) {
        result["range"] = {ir::float_json(range->numbers[0]), ir::float_json(range->numbers[1])};
    }
    for (const char* flag : {"unit", "color"}) {
        if (entity.has(flag)) {
            result[flag] = true;
        }
    }
    if (const ir::Marker* enumeration = entity.marker("enum")) {
        result["enum"] = module.enumerations[static_cast<std::size_t>(enumeration->numbers[0])].name;
    }
    if (!initial.empty()) {
        result["default"] = ir::to_json(module, type, initial);
    }
    return result;
}

} // namespace vfxgen::emit
