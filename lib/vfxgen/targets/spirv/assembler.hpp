// Collects SPIR-V instructions in any order and puts them in the order that the format demands.
#pragma once

#include <spirv/unified1/spirv.hpp>

#include <array>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

namespace vfxgen::spirv {

using Id = std::uint32_t;
using Words = std::vector<std::uint32_t>;

enum class Section : std::uint8_t { Preamble, Modes, Names, Decorations, Declarations, Code, Count };

void encode(Words& out, spv::Op op, const Words& operands);
Words joined(Words first, const Words& second);
Words string_words(std::string_view text);

class Assembler {
public:
    explicit Assembler(Id first_id = 1) : next_id_(first_id) {}

    Id new_id() { return next_id_++; }
    Words& section(Section which) { return sections_[static_cast<std::size_t>(which)]; }
    void add(Section which, spv::Op op, const Words& operands) { encode(section(which), op, operands); }

    /// The id of a type or constant, which is declared once. `type` is 0 for a type.
    Id unique(spv::Op op, Id type, const Words& operands);
    /// Makes `unique` return `id` for a declaration that is already in the module.
    void adopt(Id id, spv::Op op, Id type, const Words& operands);
    Id pointer(spv::StorageClass storage, Id pointee) { return unique(spv::OpTypePointer, 0, {storage, pointee}); }

    void name(Id id, std::string_view text) { add(Section::Names, spv::OpName, joined({id}, string_words(text))); }
    void decorate(Id id, const Words& decoration) {
        add(Section::Decorations, spv::OpDecorate, joined({id}, decoration));
    }

    Words finish(std::uint32_t version) const;

private:
    Id next_id_;
    std::array<Words, static_cast<std::size_t>(Section::Count)> sections_;
    std::map<Words, Id> unique_;
};

} // namespace vfxgen::spirv
