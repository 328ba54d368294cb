#pragma once

#include "types.hpp"
#include "vfxgen/support/random.hpp"

namespace random_test {

/// A seed must give one program under every compiler, so no two arguments of a call may both roll.
/// Braced lists run in order.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : random_(seed) {}

    bool chance(double probability) { return random_.chance(probability); }
    std::uint32_t word() { return static_cast<std::uint32_t>(random_.bits()); }
    /// Both ends count.
    int roll(int lo, int hi) { return lo + static_cast<int>(random_.below(static_cast<std::size_t>(hi - lo) + 1)); }

    template <class T> T pick(const std::vector<T>& choices) { return choices[random_.below(choices.size())]; }
    std::string one_of(const std::vector<std::string>& choices) { return pick(choices); }

    Scalar scalar() { return chance(0.15) ? Scalar::Bool : static_cast<Scalar>(roll(1, 3)); }
    Type numeric_type() {
        const int width = chance(0.5) ? 1 : roll(2, 4);
        return numeric(scalar(), width);
    }
    Type matrix_type() {
        const int rows = roll(2, 4);
        return matrix(rows, chance(0.5) ? rows : roll(2, 4));
    }

private:
    vfxgen::Random random_;
};

} // namespace random_test
