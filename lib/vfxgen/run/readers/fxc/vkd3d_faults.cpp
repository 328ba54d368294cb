#include "vfxgen/run/readers/fxc/vkd3d_faults.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace vfxgen::readers::fxc {
namespace {

enum class Opcode : std::uint32_t {
    BreakIf = 0x03,
    EndLoop = 0x16,
    EndSwitch = 0x17,
    Multiply = 0x26,
    Loop = 0x30,
    Table = 0x35,
    Switch = 0x4C,
    Divide = 0x4E,
    WideMultiply = 0x51,
    WideMultiplyAdd = 0x52,
    DeclareResource = 0x58,
    PixelInput = 0x62,
    DeclareFlags = 0x6A,
    InterfaceCall = 0x78,
    BufferSize = 0x79,
    AddWithCarry = 0x84,
    SubtractWithBorrow = 0x85,
    FirstBitHigh = 0x87,
    FirstSignedBitHigh = 0x89,
    DeclareStream = 0x8F,
    DeclareStructuredResource = 0xA2,
    DeclareInstanceCount = 0xCE,
};

Opcode opcode_of(const Tokens& instruction) { return static_cast<Opcode>(instruction[0] & 0x7FFU); }

bool is_null(std::uint32_t operand) { return ((operand >> 12U) & 0xFFU) == 13; }

/// vkd3d writes the quotient before it reads the operands again for a remainder in other components.
bool divides_into_two_masks(const Tokens& instruction) {
    constexpr std::uint32_t mask_bits = 0xF0;
    // A temporary register takes two words: its kind and mask, and its number.
    return !is_null(instruction.at(1)) && !is_null(instruction.at(3)) &&
           (instruction[1] & mask_bits) != (instruction[3] & mask_bits);
}

const char* find_fault(const Tokens& instruction, bool is_in_switch) {
    switch (opcode_of(instruction)) {
    case Opcode::BreakIf: return is_in_switch ? "breakc in a switch" : nullptr;
    case Opcode::Multiply: return is_null(instruction.at(1)) ? nullptr : "imul with a high half";
    case Opcode::Divide: return divides_into_two_masks(instruction) ? "udiv with two masks" : nullptr;
    case Opcode::WideMultiply: return "umul";
    case Opcode::WideMultiplyAdd: return "umad";
    case Opcode::BufferSize: return "bufinfo";
    case Opcode::AddWithCarry: return "uaddc";
    case Opcode::SubtractWithBorrow: return "usubb";
    case Opcode::FirstBitHigh: return "firstbit_hi";
    case Opcode::FirstSignedBitHigh: return "firstbit_shi";
    default: return nullptr;
    }
}

/// Declarations and a few others also hold plain numbers.
bool has_only_operands(Opcode opcode) {
    return opcode != Opcode::Table && opcode != Opcode::InterfaceCall && opcode != Opcode::DeclareInstanceCount &&
           (opcode < Opcode::DeclareResource || opcode > Opcode::DeclareFlags) &&
           (opcode < Opcode::DeclareStream || opcode > Opcode::DeclareStructuredResource);
}

bool is_extended(std::uint32_t token) { return (token >> 31U) != 0; }

/// vkd3d ignores an operand's `-` and `abs` if the same word also gives a least precision. Any GPU may use 32 bits for
/// that, so it can go. Returns where the operand ends.
std::size_t drop_precision(Tokens& tokens, std::size_t at) {
    constexpr std::uint32_t sign_bits = 0xFFU << 6U;
    constexpr std::uint32_t precision_bits = 7U << 14U;
    constexpr std::uint32_t literal = 4;
    constexpr std::uint32_t wide_literal = 5;
    // For each form of an index: a number, a wide one, an operand, and the first two plus an operand.
    constexpr std::array<std::size_t, 8> index_words{1, 2, 0, 1, 2};
    constexpr std::uint32_t first_form_with_operand = 2;

    const std::uint32_t operand = tokens[at++];
    for (; at < tokens.size() && is_extended(tokens[at - 1]); ++at) {
        tokens[at] &= (tokens[at] & sign_bits) != 0 ? ~precision_bits : ~0U;
    }
    if (const std::uint32_t kind = (operand >> 12U) & 0xFFU; kind == literal || kind == wide_literal) {
        const bool is_scalar = (operand & 3U) == 1;
        return at + (!is_scalar ? 4 : kind == literal ? 1 : 2);
    }
    for (std::uint32_t i = 0; i < ((operand >> 20U) & 3U); ++i) {
        const std::uint32_t form = (operand >> (22 + 3 * i)) & 7U;
        at += index_words[form];
        if (form >= first_form_with_operand && at < tokens.size()) {
            at = drop_precision(tokens, at);
        }
    }
    return at;
}

/// Direct3D shifts by the low five bits of the count, so FXC drops an `& 31`. In Vulkan a larger count is undefined.
void mask_shift_counts(Editor& module) {
    module.rewrite([&](Instruction each) {
        if (each.op == spv::OpShiftLeftLogical || each.op == spv::OpShiftRightLogical ||
            each.op == spv::OpShiftRightArithmetic) {
            const Instruction type = module.type(each.operands[0]);
            const std::uint32_t width = type.op == spv::OpTypeVector ? type.operands[2] : 1;
            const Id count_type = module.numeric_type(ir::numeric(ir::Scalar::Uint, width));
            const Id mask = width == 1 ? module.number(31)
                                       : module.compute(spv::OpCompositeConstruct, count_type,
                                                        spirv::Words(width, module.number(31)));
            each.operands[3] = module.compute(spv::OpBitwiseAnd, count_type, {each.operands[3], mask});
        }
        module.emit(std::move(each));
    });
}

/// vkd3d goes on in a block that has ended, as when a loop's last instruction is `break`.
void drop_dead_code(Editor& module) {
    bool has_ended = false;
    module.rewrite([&](Instruction each) {
        if (!has_ended || each.op == spv::OpLabel || each.op == spv::OpFunctionEnd) {
            has_ended = each.op >= spv::OpBranch && each.op <= spv::OpUnreachable;
            module.emit(std::move(each));
        }
    });
}

/// vkd3d ignores a mode of interpolation that has `centroid`, and so its `noperspective` too.
void restore_interpolation(Editor& module, const Bytecode& bytecode) {
    constexpr std::uint32_t centroid = 3;
    constexpr std::uint32_t no_perspective_centroid = 5;
    for (const Tokens& instruction : bytecode.instructions) {
        const std::uint32_t mode = (instruction[0] >> 11U) & 15U;
        if (opcode_of(instruction) != Opcode::PixelInput || (mode != centroid && mode != no_perspective_centroid)) {
            continue;
        }
        for (const Id variable : module.variables(spv::StorageClassInput)) {
            if (module.decoration(variable, spv::DecorationLocation) == instruction.back()) {
                module.decorate(variable, {spv::DecorationCentroid});
                if (mode == no_perspective_centroid) {
                    module.decorate(variable, {spv::DecorationNoPerspective});
                }
            }
        }
    }
}

/// Buffers and blocks may share an array type, which vkd3d decorates once for each.
void drop_repeated_decorations(Editor& module) {
    std::set<spirv::Words> seen;
    std::erase_if(module.preamble(), [&](const Instruction& each) {
        return each.op == spv::OpDecorate && !seen.insert(each.operands).second;
    });
}

} // namespace

std::optional<std::string> find_mistranslated(const Bytecode& bytecode) {
    std::vector<Opcode> enclosing;
    for (const Tokens& instruction : bytecode.instructions) {
        const Opcode opcode = opcode_of(instruction);
        if (opcode == Opcode::Loop || opcode == Opcode::Switch) {
            enclosing.push_back(opcode);
        } else if ((opcode == Opcode::EndLoop || opcode == Opcode::EndSwitch) && !enclosing.empty()) {
            enclosing.pop_back();
        } else if (const char* fault =
                       find_fault(instruction, !enclosing.empty() && enclosing.back() == Opcode::Switch)) {
            return fault;
        }
    }
    return std::nullopt;
}

std::vector<Tokens> mend_instructions(std::vector<Tokens> instructions) {
    for (Tokens& tokens : instructions) {
        std::size_t at = has_only_operands(opcode_of(tokens)) ? 1 : tokens.size();
        while (at < tokens.size() && is_extended(tokens[at - 1])) {
            ++at;
        }
        while (at < tokens.size()) {
            at = drop_precision(tokens, at);
        }
    }
    return instructions;
}

void mend_translation(Editor& module, const Bytecode& bytecode) {
    restore_interpolation(module, bytecode);
    mask_shift_counts(module);
    drop_dead_code(module);
    drop_repeated_decorations(module);
}

} // namespace vfxgen::readers::fxc
