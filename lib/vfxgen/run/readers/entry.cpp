#include "vfxgen/run/readers/entry.hpp"

#include "vfxgen/run/readers/binary.hpp"
#include "vfxgen/run/readers/glslang.hpp"
#include "vfxgen/run/readers/interface.hpp"
#include "vfxgen/run/readers/metal_entry.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cross/entry_file.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

#include "vfxgen/targets/cross/words.hpp"
#include <cstring>

namespace vfxgen::readers {
namespace {

using pipeline::Entry;
using pipeline::Pipeline;

/// Direct3D links by semantics, and glslang by order. This gives each input and output its semantic's location.
spirv::Binary link_by_semantics(const spirv::Binary& binary, const std::vector<streams::Attribute>& attributes) {
    constexpr std::uint32_t nowhere = 99;
    Disassembly module(binary);
    std::map<spirv::Id, std::string> semantics;
    std::set<spirv::Id> inputs;
    for (const auto& [op, operands] : module.instructions) {
        if (op == spv::OpDecorateString) {
            const std::string written = to_upper(reinterpret_cast<const char*>(&operands[2]));
            semantics[operands[0]] = written.empty() || targets::is_digit(written.back()) ? written : written + "0";
        } else if (op == spv::OpVariable && operands[2] == spv::StorageClassInput) {
            inputs.insert(operands[1]);
        }
    }
    for (auto& [op, operands] : module.instructions) {
        if (op != spv::OpDecorate || operands[1] != spv::DecorationLocation ||
            semantics[operands[0]].starts_with("SV_")) {
            continue;
        }
        const std::string& semantic = semantics[operands[0]];
        const bool is_attribute = !attributes.empty() && inputs.contains(operands[0]);
        operands[2] = nowhere;
        for (std::uint32_t i = 0; i < (is_attribute ? attributes.size() : pipeline::max_varyings); ++i) {
            const std::string own = is_attribute ? attributes[i].semantic + std::to_string(attributes[i].semantic_index)
                                                 : "TEXCOORD" + std::to_string(i);
            operands[2] = semantic == own ? i : operands[2];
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

/// OpenGL links and binds by name. This says the same with the numbers that Vulkan needs.
std::string with_numbers(const std::string& text, const Pipeline& stages) {
    std::map<std::string, std::string> layouts;
    for (const pipeline::Interface* interface : {&stages.corners, &stages.raster}) {
        for (const pipeline::Varying& varying : interface->varyings) {
            layouts[interface->prefix + varying.leaf.name] =
                fmt::format("layout(location = {}) ", varying.location.value_or(0));
        }
    }
    for (std::size_t slot = 0; slot < stages.resources.size(); ++slot) {
        const pipeline::Resource& each = stages.resources[slot];
        layouts[each.kind == ir::ResourceKind::Uniform ? each.block_name() : each.entity.name] =
            fmt::format("layout(binding = {}) ", slot);
    }
    std::string result;
    for (const std::string& line : split(text, '\n')) {
        const std::string declared = " " + line.substr(0, line.find_first_of(";["));
        const bool is_port = !line.starts_with(' ') && (declared.find(" in ") != std::string::npos ||
                                                        declared.find(" out ") != std::string::npos ||
                                                        declared.find(" uniform ") != std::string::npos);
        const auto layout = is_port ? layouts.find(declared.substr(declared.rfind(' ') + 1)) : layouts.end();
        result += line.starts_with("#version") ? "#version 450\n"
                                               : (layout != layouts.end() ? layout->second : "") + line + "\n";
    }
    return targets::replace_word(targets::replace_word(result, "gl_VertexID", "gl_VertexIndex"), "gl_InstanceID",
                                 "gl_InstanceIndex");
}

spirv::Binary read_spirv(const WrittenFile& file) {
    spirv::Binary binary(std::max<std::size_t>(file.text.size() / 4, 5));
    std::memcpy(binary.data(), file.text.data(), file.text.size() / 4 * 4);
    if (const std::optional<std::string> problem = spirv::find_invalidity(binary)) {
        fail_at(file.path, "{}", *problem);
    }
    return binary;
}

spirv::Binary compile_entry(const targets::Unit& unit, const WrittenFile& file, const Entry& entry, Target target) {
    switch (target) {
    case Target::Hlsl:
        return link_by_semantics(compile_for_vulkan({file}, Syntax::Hlsl, entry.stage(), Semantics::Kept),
                                 pipeline::attributes_of(unit.pipeline, entry, api_of(target)));
    case Target::Glsl: return compile_for_vulkan({file}, Syntax::Glsl, entry.stage());
    case Target::Msl:
        return read_metal_entry(file, targets::entry_point_name(unit, entry, targets::Language::Msl), entry);
    case Target::Spv: return read_spirv(file);
    default:
        check_for_opengl({file}, entry.stage());
        return compile_for_vulkan({{file.path, with_numbers(file.text, unit.pipeline)}}, Syntax::Glsl, entry.stage());
    }
}

} // namespace

pipeline::Api api_of(Target target) {
    return targets::api_of(compiler::language_of(target).value_or(targets::Language::Glsl));
}

spirv::Binary read_entry(const Written& written, const Entry& entry, Target target) {
    const targets::Unit& unit = written.unit();
    const WrittenFile file = written.file(compiler::entry_name(unit, entry, target));
    spirv::Binary binary = compile_entry(unit, file, entry, target);
    if (const std::optional<std::string> fault = find_interface_fault(binary, unit.pipeline, entry, api_of(target))) {
        throw InterfaceError(fmt::format("{}: error: {}", file.path, *fault));
    }
    return binary;
}

} // namespace vfxgen::readers
