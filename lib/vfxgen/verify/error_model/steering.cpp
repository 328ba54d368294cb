#include "vfxgen/verify/error_model/steering.hpp"

namespace vfxgen::error_model {

std::optional<std::vector<ir::Word>> steer(const Domain& domain, std::span<const ir::Word> start, const Try& attempt,
                                           Random& random) {
    // Enough for a few dozen tries at each number of a usual function.
    constexpr std::size_t most_attempts = 600;
    std::vector<ir::Word> best(start.begin(), start.end());
    Approach nearest = attempt(best);
    for (std::size_t i = 0; i < most_attempts && !nearest.is_taken && !best.empty(); ++i) {
        std::vector<ir::Word> varied = domain.vary(best, nearest.sides, random);
        if (const Approach found = attempt(varied); !nearest.is_nearer_than(found)) {
            best = std::move(varied);
            nearest = found;
        }
    }
    return nearest.is_taken ? std::optional(std::move(best)) : std::nullopt;
}

} // namespace vfxgen::error_model
