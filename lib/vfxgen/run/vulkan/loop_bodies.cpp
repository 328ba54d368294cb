#include "vfxgen/run/vulkan/loop_bodies.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <spirv/unified1/spirv.hpp>

namespace vfxgen::vulkan {
namespace {

/// An instruction's words, within the module.
using InstructionWords = std::span<std::uint32_t>;
using BlocksByLabel = std::map<std::uint32_t, std::vector<InstructionWords>>;

constexpr std::size_t id_bound_word = 3;
constexpr std::size_t first_instruction_word = 5;

spv::Op op_of(InstructionWords words) { return static_cast<spv::Op>(words[0] & spv::OpCodeMask); }

std::uint32_t first_word(spv::Op op, std::uint32_t length) { return (length << spv::WordCountShift) | op; }

/// Each starts with its label. Empty if the module is cut short.
BlocksByLabel split_blocks(std::span<std::uint32_t> code) {
    BlocksByLabel blocks;
    std::vector<InstructionWords>* open = nullptr;
    for (std::size_t at = first_instruction_word; at < code.size();) {
        const std::size_t length = code[at] >> spv::WordCountShift;
        if (length == 0 || length > code.size() - at) {
            return {};
        }
        const InstructionWords words = code.subspan(at, length);
        open = op_of(words) == spv::OpLabel ? &blocks[words[1]] : op_of(words) == spv::OpFunctionEnd ? nullptr : open;
        if (open != nullptr) {
            open->push_back(words);
        }
        at += length;
    }
    return blocks;
}

std::vector<std::uint32_t> successors_of(InstructionWords last) {
    switch (op_of(last)) {
    case spv::OpBranch: return {last[1]};
    case spv::OpBranchConditional: return {last[2], last[3]};
    case spv::OpSwitch: {
        std::vector<std::uint32_t> labels;
        for (std::size_t i = 2; i < last.size(); i += 2) {
            labels.push_back(last[i]);
        }
        return labels;
    }
    default: return {};
    }
}

/// Whether the continue block is still structured as the last block of the body.
bool may_join_body(const BlocksByLabel& blocks, std::uint32_t header, std::uint32_t merge, std::uint32_t next) {
    if (next == header || successors_of(blocks.at(next).back()) != std::vector{header}) {
        return false;
    }
    std::size_t ways_in = 0;
    bool is_straight = true;
    for (const auto& [label, block] : blocks) {
        const std::vector<std::uint32_t> targets = successors_of(block.back());
        if (std::ranges::count(targets, next) > 0) {
            ++ways_in;
            is_straight = std::ranges::all_of(targets, [&](std::uint32_t to) { return to == next || to == merge; });
        }
    }
    return ways_in == 1 && is_straight;
}

void rename_parent(const std::vector<InstructionWords>& block, std::uint32_t from, std::uint32_t to) {
    for (const InstructionWords words : block) {
        for (std::size_t i = 4; op_of(words) == spv::OpPhi && i < words.size(); i += 2) {
            words[i] = words[i] == from ? to : words[i];
        }
    }
}

} // namespace

std::vector<std::uint32_t> with_empty_continue_blocks(std::vector<std::uint32_t> code) {
    const BlocksByLabel blocks = split_blocks(code);
    // The new blocks' labels, by the place of the branch that each takes over. The last place comes first.
    std::map<std::ptrdiff_t, std::uint32_t, std::greater<>> labels;
    for (const auto& [header, block] : blocks) {
        const auto loop = std::ranges::find(block, spv::OpLoopMerge, op_of);
        if (loop == block.end() || !may_join_body(blocks, header, (*loop)[1], (*loop)[2])) {
            continue;
        }
        const std::uint32_t old_label = (*loop)[2];
        const std::uint32_t label = code[id_bound_word]++;
        (*loop)[2] = label;
        rename_parent(block, old_label, label);
        labels[blocks.at(old_label).back().data() - code.data()] = label;
    }
    for (const auto& [at, label] : labels) {
        code.insert(code.begin() + at, {first_word(spv::OpBranch, 2), label, first_word(spv::OpLabel, 2), label});
    }
    return code;
}

} // namespace vfxgen::vulkan
