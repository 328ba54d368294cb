#include "vfxgen/run/readers/fxc/resources.hpp"

#include <set>

namespace vfxgen::readers::fxc {
namespace {

/// vkd3d names a resource after its register: t3, s3, u1, or cb2_0.
std::uint32_t register_in(const std::string& name) {
    return static_cast<std::uint32_t>(std::stoul(name.substr(name.find_first_of("0123456789"))));
}

/// Raw and structured buffers have one uint in each texel.
bool is_buffer_of_words(Editor& module, Id variable) {
    const Instruction type = module.type(module.type_of_variable(variable));
    return type.op == spv::OpTypeImage && type.operands[2] == spv::DimBuffer &&
           type.operands[1] == module.numeric_type(ir::uint_type);
}

Id add_block_of_words(Editor& module) {
    const Id words = module.add_type(spv::OpTypeRuntimeArray, {module.numeric_type(ir::uint_type)});
    const Id block = module.add_type(spv::OpTypeStruct, {words});
    module.decorate(words, {spv::DecorationArrayStride, 4});
    module.decorate(block, {spv::DecorationBlock});
    module.preamble().push_back({spv::OpMemberDecorate, {block, 0, spv::DecorationOffset, 0}});
    module.preamble().push_back({spv::OpMemberDecorate, {block, 0, spv::DecorationNonWritable}});
    return block;
}

void read_as_storage(Editor& module, const std::set<Id>& buffers) {
    const Id word = module.numeric_type(ir::uint_type);
    std::map<Id, Id> buffer_of_image;
    module.rewrite([&](Instruction each) {
        const spirv::Words& operands = each.operands;
        if (each.op == spv::OpLoad && buffers.contains(operands[2])) {
            buffer_of_image[operands[1]] = operands[2];
        } else if (each.op == spv::OpImageFetch && buffer_of_image.contains(operands[2])) {
            const Id place =
                module.compute(spv::OpAccessChain, module.pointer_type(spv::StorageClassStorageBuffer, word),
                               {buffer_of_image[operands[2]], module.number(0), operands[3]});
            const Id value = module.compute(spv::OpLoad, word, {place});
            module.emit({spv::OpCompositeConstruct, {operands[0], operands[1], value, value, value, value}});
        } else {
            module.emit(std::move(each));
        }
    });
}

} // namespace

void bind_by_registers(Editor& module) {
    std::set<Id> buffers;
    for (const Id variable : module.variables(spv::StorageClassUniformConstant)) {
        if (is_buffer_of_words(module, variable)) {
            module.declare_variable(variable, spv::StorageClassStorageBuffer, add_block_of_words(module));
            buffers.insert(variable);
        }
    }
    read_as_storage(module, buffers);
    for (auto& [op, operands] : module.preamble()) {
        if (op == spv::OpDecorate && operands[1] == spv::DecorationBinding) {
            operands[2] = register_in(module.name_of(operands[0]));
        }
    }
}

} // namespace vfxgen::readers::fxc
