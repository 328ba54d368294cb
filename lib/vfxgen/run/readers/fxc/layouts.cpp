#include "vfxgen/run/readers/fxc/layouts.hpp"

#include "vfxgen/targets/hlsl/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::readers::fxc {
namespace {

std::optional<std::string> compare_members(const ConstantBuffer& buffer, const std::string& name,
                                           const std::vector<pipeline::Member>& wanted) {
    if (buffer.members.size() != wanted.size()) {
        return fmt::format("'{}' has {} members, and the host's struct {}", name, buffer.members.size(), wanted.size());
    }
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const ConstantBuffer::Member& found = buffer.members[i];
        if (found.offset != wanted[i].offset || found.size != wanted[i].size()) {
            return fmt::format("{}.{} takes {} bytes at byte {}, and the host writes {} at {}", name,
                               wanted[i].leaf.name, found.size, found.offset, wanted[i].size(), wanted[i].offset);
        }
    }
    return std::nullopt;
}

std::string place_of(const Element& element) {
    return fmt::format("{}.{}", element.register_index, "xyzw"[element.first_component % 4]);
}

} // namespace

std::optional<std::string> find_offset_fault(const Bytecode& bytecode, const pipeline::Pipeline& pipeline,
                                             const std::vector<pipeline::Register>& registers) {
    for (const ConstantBuffer& buffer : bytecode.constant_buffers) {
        const auto own = std::ranges::find_if(registers, [&](const pipeline::Register& each) {
            return each.kind == ir::ResourceKind::Uniform && each.number == buffer.slot;
        });
        // A wrong slot is left to the check that every reader has.
        if (own != registers.end() && own->slot < pipeline.resources.size()) {
            const pipeline::Resource& resource = pipeline.resources[own->slot];
            if (auto fault = compare_members(buffer, resource.entity.name, pipeline.layout_of(resource).members)) {
                return fault;
            }
        }
    }
    return std::nullopt;
}

std::string shader_with_outputs(const ir::Module& module, const pipeline::Interface& varyings) {
    std::string fields;
    for (const pipeline::Varying& varying : varyings.varyings) {
        if (varying.location) {
            // Nothing is interpolated on the way to a geometry stage, so neither side has qualifiers there.
            const std::string qualifiers =
                varyings.position() ? hlsl::qualifiers_of({.markers = varying.interpolation_markers()}) : "";
            fields += fmt::format("{}{} v{} : {};\n", qualifiers, module.type_name(varying.leaf.type),
                                  *varying.location, hlsl::varying_semantic(*varying.location));
        }
    }
    return "struct Outputs {\n" + fields +
           "float4 position : SV_Position;\n};\nOutputs main() { return (Outputs)0; }\n";
}

std::optional<std::string> find_packing_fault(const std::vector<Element>& own, const std::vector<Element>& wanted) {
    for (const Element& element : own) {
        const auto other = std::ranges::find(wanted, element.semantic, &Element::semantic);
        if (other != wanted.end() && place_of(element) != place_of(*other)) {
            return fmt::format("{} is in register {}, and the stage that it links with has it in {}", element.semantic,
                               place_of(element), place_of(*other));
        }
    }
    return std::nullopt;
}

} // namespace vfxgen::readers::fxc
