#pragma once

#include "vfxgen/ir/module.hpp"

#include <array>
#include <unordered_map>

namespace vfxgen::verify {

struct MemoryAccess {
    enum class Kind : std::uint8_t { Read, Write, Atomic };

    Kind kind;
    std::size_t thread;
    ir::Location at;

    const char* verb() const {
        return kind == Kind::Read ? "reads" : kind == Kind::Write ? "writes" : "atomically changes";
    }
};

/// Finds two threads whose accesses to one word would give another result in another order.
class RaceFinder {
public:
    /// Returns an earlier access that races with this one.
    std::optional<MemoryAccess> add(std::uint64_t word, const MemoryAccess& access);
    /// After a barrier nothing races with what came before.
    void clear() { earlier_.clear(); }

private:
    /// For each kind, accesses of two threads, since one of them is then not the thread that asks.
    std::unordered_map<std::uint64_t, std::array<std::array<std::optional<MemoryAccess>, 2>, 3>> earlier_;
};

} // namespace vfxgen::verify
