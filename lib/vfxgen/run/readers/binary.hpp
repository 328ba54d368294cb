// A SPIR-V module as a list of instructions, for the small edits that running someone else's shader needs.
#pragma once

#include "vfxgen/targets/spirv/assembler.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

struct Instruction {
    spv::Op op;
    spirv::Words operands;
};

/// Its operands start with the type, the old value and the pointer.
constexpr bool changes_atomically(spv::Op op) { return op >= spv::OpAtomicExchange && op <= spv::OpAtomicXor; }

struct Disassembly {
    spirv::Words header;
    std::vector<Instruction> instructions;

    /// `binary` must be valid.
    explicit Disassembly(const spirv::Binary& binary);
    spirv::Binary assemble() const;
};

} // namespace vfxgen::readers
