#include "vfxgen/run/readers/semantics.hpp"

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/run/readers/binary.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/support/words.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"

#include <set>

namespace vfxgen::readers {

std::uint32_t location_of(const std::string& semantic, bool is_input,
                          const std::vector<streams::Attribute>& attributes) {
    constexpr std::uint32_t nowhere = 99;
    if (semantic == "SV_TARGET0") {
        return 0;
    }
    const bool is_attribute = is_input && !attributes.empty();
    for (std::uint32_t i = 0; i < (is_attribute ? attributes.size() : pipeline::max_varyings); ++i) {
        const std::string own = is_attribute ? attributes[i].semantic + std::to_string(attributes[i].semantic_index)
                                             : hlsl::varying_semantic(i);
        if (semantic == own) {
            return i;
        }
    }
    return nowhere;
}

spirv::Binary link_by_semantics(const spirv::Binary& binary, const std::vector<streams::Attribute>& attributes) {
    Disassembly module(binary);
    std::map<spirv::Id, std::string> semantics;
    std::set<spirv::Id> inputs;
    for (const auto& [op, operands] : module.instructions) {
        if (op == spv::OpDecorateString && operands[1] == spv::DecorationUserSemantic) {
            const std::string written = to_upper(reinterpret_cast<const char*>(&operands[2]));
            semantics[operands[0]] = written.empty() || is_digit(written.back()) ? written : written + "0";
        } else if (op == spv::OpVariable && operands[2] == spv::StorageClassInput) {
            inputs.insert(operands[1]);
        }
    }
    for (auto& [op, operands] : module.instructions) {
        if (op == spv::OpDecorate && operands[1] == spv::DecorationLocation &&
            !semantics[operands[0]].starts_with("SV_")) {
            operands[2] = location_of(semantics[operands[0]], inputs.contains(operands[0]), attributes);
        }
    }
    std::erase_if(module.instructions, [](const Instruction& each) {
        return each.op == spv::OpDecorateString || each.op == spv::OpMemberDecorateString ||
               each.op == spv::OpDecorateId ||
               (each.op == spv::OpExtension &&
                std::string_view(reinterpret_cast<const char*>(each.operands.data())).starts_with("SPV_GOOGLE"));
    });
    return module.assemble();
}

} // namespace vfxgen::readers
