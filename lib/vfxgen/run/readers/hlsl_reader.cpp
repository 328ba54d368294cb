#include "vfxgen/run/readers/hlsl_reader.hpp"

#include "vfxgen/run/readers/binary.hpp"
#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/support/words.hpp"
#include "vfxgen/targets/hlsl/hlsl.hpp"
#include "vfxgen/targets/hlsl/spelling.hpp"

#include <set>

namespace vfxgen::readers {
namespace {

/// The position of the semantic in the list, or a location that no interface has.
std::uint32_t location_of(const std::string& semantic, const std::vector<std::string>& semantics) {
    constexpr std::uint32_t nowhere = 99;
    const auto found = std::ranges::find(semantics, semantic);
    return found != semantics.end() ? static_cast<std::uint32_t>(found - semantics.begin()) : nowhere;
}

/// Direct3D links by semantics, and glslang by order. This gives each input and output its semantic's location.
spirv::Binary link_by_semantics(const spirv::Binary& binary, const std::vector<streams::Attribute>& attributes) {
    std::vector<std::string> of_attributes;
    for (const streams::Attribute& attribute : attributes) {
        of_attributes.push_back(attribute.semantic + std::to_string(attribute.semantic_index));
    }
    std::vector<std::string> of_varyings;
    for (std::uint32_t location = 0; location < pipeline::max_varyings; ++location) {
        of_varyings.push_back(hlsl::varying_semantic(location));
    }
    Disassembly module(binary);
    std::map<spirv::Id, std::string> semantics;
    std::set<spirv::Id> inputs;
    for (const auto& [op, operands] : module.instructions) {
        if (op == spv::OpDecorateString) {
            const std::string written = to_upper(reinterpret_cast<const char*>(&operands[2]));
            semantics[operands[0]] = written.empty() || is_digit(written.back()) ? written : written + "0";
        } else if (op == spv::OpVariable && operands[2] == spv::StorageClassInput) {
            inputs.insert(operands[1]);
        }
    }
    for (auto& [op, operands] : module.instructions) {
        if (op == spv::OpDecorate && operands[1] == spv::DecorationLocation &&
            !semantics[operands[0]].starts_with("SV_")) {
            const bool is_attribute = !attributes.empty() && inputs.contains(operands[0]);
            operands[2] = location_of(semantics[operands[0]], is_attribute ? of_attributes : of_varyings);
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

class HlslReader : public Reader {
public:
    HlslReader() : Reader(described_as(hlsl::target())) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        return [file](const Expected& expected) { return Compiled{harness_for_text(file, Syntax::Hlsl, expected)}; };
    }

protected:
    Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        return {link_by_semantics(compile_for_vulkan({file}, Syntax::Hlsl, entry.stage(), Semantics::Kept),
                                  pipeline::attributes_of(unit.pipeline, entry, target().capabilities.api))};
    }
};

} // namespace

Column hlsl_reader() { return std::make_shared<HlslReader>(); }

} // namespace vfxgen::readers
