// A SPIR-V module as a list of instructions, for the small edits that running someone else's shader needs.
#pragma once

#include "vfxgen/targets/spirv/assembler.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

struct Instruction {
    spv::Op op;
    spirv::Words operands;
};

struct Disassembly {
    spirv::Words header;
    std::vector<Instruction> instructions;

    /// `binary` must be valid.
    explicit Disassembly(const spirv::Binary& binary);
    spirv::Binary assemble() const;
};

} // namespace vfxgen::readers
