#include "vfxgen/targets/reflection/reflect_values.hpp"

#include "vfxgen/ir/signature.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::targets {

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
    if (entity.has(ir::Mark::Half)) {
        result["precision"] = "half";
    }
    if (const ir::Range* range = entity.range()) {
        result["range"] = {ir::float_json(range->lo), ir::float_json(range->hi)};
    }
    for (const auto& [mark, key] : {std::pair(ir::Mark::Unit, "unit"), {ir::Mark::Color, "color"}}) {
        if (entity.has(mark)) {
            result[key] = true;
        }
    }
    if (const ir::Enumeration* enumeration = module.enumeration_of(entity)) {
        result["enum"] = enumeration->name;
    }
    if (!initial.empty()) {
        result["default"] = ir::to_json(module, type, initial);
    }
    return result;
}

} // namespace vfxgen::targets
