#pragma once

#include "vfxgen/verify/error_model/machine.hpp"

#include <map>

namespace vfxgen::error_model {

struct Culprit {
    ir::Location at;
    std::string description;
    std::string remedy;
};

/// Finds the operation that turns small errors into large ones.
class Blame {
public:
    /// Takes an exact run and a trial of the same input, and follows them until their paths part.
    void add(const std::vector<Step>& exact_run, const std::vector<Step>& trial);
    std::optional<Culprit> culprit() const;

private:
    struct Totals {
        double error = 0;
        double size = 0;

        void add(double truth, double found);
        double relative() const;
    };
    struct Tally {
        Step step;
        Totals result{};
        std::array<Totals, 3> operands{};
        double count = 0;
    };

    std::map<std::pair<ir::Location, std::uint32_t>, Tally> tallies_;
};

} // namespace vfxgen::error_model
