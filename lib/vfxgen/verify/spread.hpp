#pragma once

#include "vfxgen/verify/error_model/fault.hpp"
#include "vfxgen/verify/error_model/noise.hpp"

#include <functional>
#include <span>

namespace vfxgen::verify {

/// Runs the model on one input.
using Evaluate = std::function<std::optional<error_model::Fault>(error_model::Trial, std::span<double>)>;

/// The range of each output over the trials so far, for one input.
class Spread {
public:
    /// Enough to tell a narrow range from a wide one.
    static constexpr int survey_trials = 8;
    /// Only a sample that is about to fail gets them all, so many cost little and spare a false alarm.
    static constexpr int max_trials = 512;

    Spread(const Evaluate& evaluate, std::size_t outputs);

    void extend(const Evaluate& evaluate, int trials);
    double width(std::size_t output) const { return hi_[output] - lo_[output]; }
    const std::optional<error_model::Fault>& fault() const { return fault_; }

    /// Whether each output is the oracle's, or both are values that a GPU may give. Runs more trials before it says no.
    /// A range above its limit is wide. `slack` is an error that the user allows on top.
    bool accepts(const Evaluate& evaluate, std::span<const ir::Scalar> types, std::span<const double> limits,
                 std::span<const ir::Word> oracle, std::span<const ir::Word> actual, double slack = 0,
                 int most_trials = max_trials);

private:
    bool holds(std::size_t output, double value, double limit, double slack) const;

    std::vector<double> lo_;
    std::vector<double> hi_;
    int trials_ = 0;
    std::optional<error_model::Fault> fault_;
};

} // namespace vfxgen::verify
