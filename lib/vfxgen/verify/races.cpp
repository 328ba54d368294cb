#include "vfxgen/verify/races.hpp"

namespace vfxgen::verify {

std::optional<MemoryAccess> RaceFinder::add(std::uint64_t word, const MemoryAccess& access) {
    auto& kinds = earlier_[word];
    for (const auto& pair : kinds) {
        for (const std::optional<MemoryAccess>& other : pair) {
            if (other && other->thread != access.thread &&
                (other->kind != access.kind || access.kind == MemoryAccess::Kind::Write)) {
                return other;
            }
        }
    }
    auto& [first, second] = kinds[static_cast<std::size_t>(access.kind)];
    (first && first->thread != access.thread ? second : first) = access;
    return std::nullopt;
}

} // namespace vfxgen::verify
