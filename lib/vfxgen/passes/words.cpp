#include "vfxgen/passes/words.hpp"

#include "vfxgen/ir/build.hpp"

namespace vfxgen::passes {

using namespace ir;

Expr from_words(const Module& module, Type type, std::span<const Expr>& words) {
    if (type.is_scalar()) {
        Expr word = words.front();
        words = words.subspan(1);
        return type == float_type ? operation(Op::BitCast, type, list(std::move(word)))
                                  : convert(std::move(word), type);
    }
    std::vector<Expr> parts;
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        parts.push_back(from_words(module, module.part_type(type, i), words));
    }
    return construct(type, std::move(parts));
}

void to_words(const Module& module, const Expr& value, std::vector<Expr>& words) {
    if (value.type.is_scalar()) {
        words.push_back(value.type == float_type ? operation(Op::BitCast, uint_type, list(value))
                                                 : convert(value, uint_type));
    }
    for (std::uint32_t i = 0; i < module.part_count(value.type); ++i) {
        to_words(module, part(module, value, i), words);
    }
}

} // namespace vfxgen::passes
