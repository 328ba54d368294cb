#include "vfxgen/targets/spirv/assembler.hpp"

#include "vfxgen/support/error.hpp"

#include <cstring>

namespace vfxgen::spirv {

void encode(Words& out, spv::Op op, const Words& operands) {
    if (operands.size() >= 0xFFFFU) {
        fail(ExitStatus::BadInput, "a name or a list is longer than SPIR-V can hold; shorten it");
    }
    out.push_back(static_cast<std::uint32_t>(operands.size() + 1) << spv::WordCountShift | op);
    out.insert(out.end(), operands.begin(), operands.end());
}

Words joined(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Words string_words(std::string_view text) {
    Words words(text.size() / 4 + 1);
    std::memcpy(words.data(), text.data(), text.size());
    return words;
}

Id Assembler::unique(spv::Op op, Id type, const Words& operands) {
    const auto [known, is_new] = unique_.try_emplace(joined({op, type}, operands), next_id_);
    if (is_new) {
        add(Section::Declarations, op, joined(type != 0 ? Words{type, new_id()} : Words{new_id()}, operands));
    }
    return known->second;
}

void Assembler::adopt(Id id, spv::Op op, Id type, const Words& operands) {
    unique_.emplace(joined({op, type}, operands), id);
}

Words Assembler::finish(std::uint32_t version) const {
    Words binary{spv::MagicNumber, version, 0, next_id_, 0};
    for (const Words& words : sections_) {
        binary.insert(binary.end(), words.begin(), words.end());
    }
    return binary;
}

} // namespace vfxgen::spirv
