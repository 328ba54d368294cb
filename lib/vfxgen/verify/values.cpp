#include "vfxgen/verify/values.hpp"

#include "vfxgen/support/text.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::verify {

std::string describe_inputs(const ir::Module& module, const ir::Record& inputs, std::span<const ir::Word> words) {
    std::vector<std::string> parts;
    parts.reserve(inputs.slots.size());
    for (const ir::Slot& slot : inputs.slots) {
        parts.push_back(ir::written_name(slot.entity) + " = " +
                        ir::compact(ir::to_json(module, slot.type, words.subspan(slot.first))));
    }
    return parts.empty() ? "none" : join(parts, ", ");
}

ir::Json outputs_json(const ir::Module& module, const ir::Function& function, std::span<const ir::Word> words) {
    const ir::Record outputs = ir::outputs_of(module, function);
    if (outputs.slots.size() == 1 && !function.result.is_void()) {
        return ir::to_json(module, function.result, words);
    }
    ir::Json result;
    for (const ir::Slot& slot : outputs.slots) {
        const std::string& name = ir::written_name(slot.entity);
        result[result.contains(name) ? name + "_parameter" : name] =
            ir::to_json(module, slot.type, words.subspan(slot.first));
    }
    return result;
}

std::string describe_outputs(const ir::Module& module, const ir::Function& function, std::span<const ir::Word> words) {
    return ir::compact(outputs_json(module, function, words));
}

} // namespace vfxgen::verify
