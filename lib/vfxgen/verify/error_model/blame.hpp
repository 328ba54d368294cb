#pragma once

#include "vfxgen/verify/error_model/machine.hpp"

#include <map>

namespace vfxgen::error_model {

struct Culprit {
    ir::Location at;
    std::string description;
    std::string remedy;
    bool jumps = false; ///< The error is a whole step, which no VFX_ACCURACY of any use would allow.
    /// It is no matter of chance, as a threshold is, but meets certain whole numbers every time.
    bool is_systematic = false;
};

/// Finds the operation that turns small errors into large ones.
class Blame {
public:
    /// Takes an exact run and a trial of the same input, and follows them until their paths part. `strays` says
    /// whether the trial's result was far off.
    void add(const std::vector<Step>& exact_run, const std::vector<Step>& trial, bool strays);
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
    /// The number of trials that strayed, and of those that began to at each rounding to a whole number.
    std::size_t strays_ = 0;
    std::size_t quotient_slips_ = 0;
    std::map<std::pair<ir::Location, ir::Op>, std::size_t> slips_;
};

} // namespace vfxgen::error_model
