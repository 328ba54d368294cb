// What functions and stages say alike about their failures.
#pragma once

#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/verify/error_model/machine.hpp"
#include "vfxgen/verify/judge.hpp"
#include "vfxgen/verify/report.hpp"

namespace vfxgen::verify {

std::optional<double> accuracy_of(const ir::Function& function);

std::vector<Finding> unreached_findings(const ir::Module& module, const ir::Function& function,
                                        const error_model::Machine& machine);

/// A note for each place where the source's samples overflowed an int.
std::vector<Finding> overflow_notes(const ir::Module& module, const error_model::Machine& machine);

/// Collects what the columns of one check find.
class ColumnRuns {
public:
    /// Notes go to `check`, at the function.
    ColumnRuns(const ir::Module& module, const ir::Function& function, Check& check)
        : module_(module), function_(function), check_(check) {}

    /// `run` sets the verdict, and returns what is wrong beyond the samples, if anything is. Text that does not
    /// compile, fit or finish differs, and what a reader cannot run is not run.
    void attempt(Outcome& outcome, const std::function<std::optional<std::string>()>& run);
    /// Notes the warnings. Returns whether there is anything to run, and settles the outcome if not.
    bool accept(const readers::Compiled& compiled, Outcome& outcome);

    bool has_problems() const { return !problems_.empty(); }
    /// Adds the problems to the details.
    void explain(Finding& finding) const;
    /// Lowers the check's verdict if no column ran, or if the device could not run one.
    void conclude() const;

private:
    void note(const std::string& message);

    const ir::Module& module_;
    const ir::Function& function_;
    Check& check_;
    Details problems_;
    bool starts_with_rejection_ = false;
    std::string device_limit_;
};

/// Says where the file of a column that differs was edited, if it was.
void note_edit(const readers::Written& written, const Outcome& outcome, const readers::WrittenFile& file,
               Finding& finding);

/// `HLSL and MSL differ from the source in 'f'`.
std::string describe_difference(const std::vector<Outcome>& outcomes, const std::string& name);

} // namespace vfxgen::verify
