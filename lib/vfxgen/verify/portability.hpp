// Turns what the model predicts into a check's findings, or into notes where the user has accepted the risk.
#pragma once

#include "vfxgen/verify/error_model/machine.hpp"
#include "vfxgen/verify/judge.hpp"
#include "vfxgen/verify/report.hpp"

namespace vfxgen::verify {

/// An input that shows a risk.
struct Witness {
    std::string input;
    Spread spread;
    std::string detail{}; ///< What the fault's own words leave out.
};

/// What is judged.
struct Case {
    const ir::Module& module;
    /// The function, and then any other whose errors the samples include.
    std::vector<std::uint32_t> functions;
    const Subject& subject;
    error_model::Machine& machine;
    /// Gives the sample, or a simpler input for which `shows_risk` holds too.
    std::function<Witness(const Judge&, std::size_t sample, const std::function<bool(const Spread&)>& shows_risk)>
        witness;
};

void report_risks(const Case& judged, const Judge& judge, const Survey& survey, Check& check);

/// After the comparisons: adds what they showed of portability, and says how much they covered.
void report_coverage(const Case& judged, const Judge& judge, Check& check);

} // namespace vfxgen::verify
