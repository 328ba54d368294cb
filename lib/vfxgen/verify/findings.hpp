// What functions and stages say alike about their failures.
#pragma once

#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/verify/error_model/machine.hpp"
#include "vfxgen/verify/judge.hpp"
#include "vfxgen/verify/report.hpp"

namespace vfxgen::verify {

std::optional<double> accuracy_of(const ir::Function& function);

Finding fault_finding(const ir::Module& module, const ir::Function& function, const error_model::Fault& fault,
                      const std::string& input);

/// Names the operation most to blame for the survey's wide samples. `subject` must run on `machine`.
Finding spread_finding(const ir::Module& module, const ir::Function& function, const Subject& subject,
                       const Survey& survey, error_model::Machine& machine, const std::string& input);

/// `GPUs may differ by ...`, for a wide spread.
std::string describe_spread(const Judge& judge, const Spread& spread);

std::vector<Finding> unreached_findings(const ir::Module& module, const ir::Function& function,
                                        const error_model::Machine& machine);

/// Runs one target. Returns what `run` does, or why the target's text did not compile, fit or finish.
std::optional<std::string> attempt(const std::function<std::optional<std::string>()>& run);

/// Says where the file of a target that differs was edited, if it was.
void note_edit(const readers::Written& written, const Outcome& outcome, const std::string& name, Finding& finding);

/// `HLSL and MSL differ from the source in 'f'`.
std::string describe_difference(const std::vector<Outcome>& outcomes, const std::string& name);

} // namespace vfxgen::verify
