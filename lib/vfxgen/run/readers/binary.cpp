#include "vfxgen/run/readers/binary.hpp"

namespace vfxgen::readers {

Disassembly::Disassembly(const spirv::Binary& binary) : header(binary.begin(), binary.begin() + 5) {
    for (auto word = binary.begin() + 5; word != binary.end(); word += *word >> spv::WordCountShift) {
        instructions.push_back(
            {static_cast<spv::Op>(*word & spv::OpCodeMask), {word + 1, word + (*word >> spv::WordCountShift)}});
    }
}

spirv::Binary Disassembly::assemble() const {
    spirv::Binary binary = header;
    for (const Instruction& instruction : instructions) {
        spirv::encode(binary, instruction.op, instruction.operands);
    }
    return binary;
}

} // namespace vfxgen::readers
