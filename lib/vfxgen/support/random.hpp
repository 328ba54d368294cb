#pragma once

#include <cstddef>
#include <cstdint>

namespace vfxgen {

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t z = state_ += 0x9e3779b97f4a7c15ULL;
        z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
        z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
        return z ^ (z >> 31U);
    }

    /// In [lo, hi).
    double between(double lo, double hi) { return lo + (hi - lo) * static_cast<double>(bits() >> 11U) * 0x1p-53; }
    std::size_t below(std::size_t count) { return bits() % count; }
    bool chance(double probability) { return between(0.0, 1.0) < probability; }

private:
    std::uint64_t state_;
};

} // namespace vfxgen
