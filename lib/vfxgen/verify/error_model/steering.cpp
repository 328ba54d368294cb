#include "vfxgen/verify/error_model/steering.hpp"

namespace vfxgen::error_model {

std::optional<std::vector<ir::Word>> steer(const Domain& domain, std::span<const ir::Word> start, const Try& attempt,
                                           Random& random) {
    // Enough for a few dozen tries at each number of a usual function.
    constexpr std::size_t most_attempts = 600;
    std::vector<ir::Word> best(start.begin(), start.end());
    Approach nearest = attempt(best);
    const auto consider = [&](const std::vector<ir::Word>& input, const Approach& found) {
        if (!nearest.is_nearer_than(found)) {
            best = input;
            nearest = found;
        }
    };
    const auto gap = [](const Approach& approach) { return approach.sides[0] - approach.sides[1]; };
    for (std::size_t i = 0; i < most_attempts && !nearest.is_taken && !best.empty(); ++i) {
        const std::vector<ir::Word> varied = domain.vary(best, nearest.sides, random);
        const Approach found = attempt(varied);
        if (found.is_decided && found.comparison == nearest.comparison && gap(found) != gap(nearest)) {
            // Where the sides would meet, if they change evenly.
            const std::vector<ir::Word> meeting =
                domain.along(best, varied, gap(nearest) / (gap(nearest) - gap(found)));
            consider(meeting, attempt(meeting));
        }
        consider(varied, found);
    }
    return nearest.is_taken ? std::optional(std::move(best)) : std::nullopt;
}

} // namespace vfxgen::error_model
