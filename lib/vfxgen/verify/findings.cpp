#include "vfxgen/verify/findings.hpp"

#include "vfxgen/run/cpu/sandbox.hpp"

#include "vfxgen/run/vulkan/device.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

namespace vfxgen::verify {

std::optional<double> accuracy_of(const ir::Function& function) {
    const auto* accuracy = function.value_of<double>(ir::Mark::Accuracy);
    return accuracy != nullptr ? std::optional(*accuracy) : std::nullopt;
}

std::vector<Finding> unreached_findings(const ir::Module& module, const ir::Function& function,
                                        const error_model::Machine& machine) {
    std::vector<Finding> findings;
    for (const error_model::Branch& branch : machine.unvisited()) {
        findings.push_back(make_finding(
            module, branch.at, fmt::format("no sample of '{}' {}", ir::written_name(function), branch.way), "note"));
    }
    return findings;
}

std::vector<Finding> overflow_notes(const ir::Module& module, const error_model::Machine& machine) {
    std::vector<Finding> notes;
    for (const ir::Location at : machine.signed_overflows()) {
        notes.push_back(make_finding(
            module, at,
            "this int overflows; the generated code wraps, but your own compiler need not in this source, so use uint",
            "note"));
    }
    return notes;
}

void ColumnRuns::attempt(Outcome& outcome, const std::function<std::optional<std::string>()>& run) {
    constexpr std::size_t most_lines = 6;
    std::optional<std::string> problem;
    try {
        problem = run();
    } catch (const cpu::Stopped& stop) {
        problem = stop.what();
    } catch (const opengl::Stopped& stop) {
        problem = stop.what();
    } catch (const readers::InterfaceError& error) {
        problem = error.what();
    } catch (const vulkan::BeyondDevice& limit) {
        outcome.verdict = Verdict::NotRun;
        device_limit_ = limit.reason();
    } catch (const readers::CannotRun& reason) {
        outcome.verdict = Verdict::NotRun;
        note(fmt::format("{} did not run '{}': {}", outcome.reader->title(), ir::written_name(function_),
                         reason.what()));
    } catch (const Error& error) {
        if (error.status() != ExitStatus::BadInput) {
            throw;
        }
        std::vector<std::string> lines = split(error.what(), '\n');
        lines.resize(std::min(lines.size(), most_lines));
        problem = "does not compile\n" + join(lines, "\n");
        starts_with_rejection_ = starts_with_rejection_ || problems_.empty();
    }
    if (problem) {
        outcome.verdict = Verdict::Differs;
        problems_.emplace_back(outcome.reader->title(), *problem);
    }
}

bool ColumnRuns::accept(const readers::Compiled& compiled, Outcome& outcome) {
    if (!compiled.warnings.empty()) {
        note(fmt::format("{} warns about '{}'\n{}", outcome.reader->title(), ir::written_name(function_),
                         trim(compiled.warnings)));
    }
    if (outcome.reader->engine() == readers::Engine::Nowhere) {
        outcome.verdict = Verdict::Compiles;
        return false;
    }
    return true;
}

void ColumnRuns::note(const std::string& message) {
    check_.notes.push_back(make_finding(module_, function_.at, message, "note"));
}

void ColumnRuns::explain(Finding& finding) const {
    finding.is_rejection = starts_with_rejection_ && finding.details.empty();
    finding.details.insert(finding.details.end(), problems_.begin(), problems_.end());
}

void ColumnRuns::conclude() const {
    const auto any_is = [&](Verdict verdict) {
        return std::ranges::count(check_.outcomes, verdict, &Outcome::verdict) > 0;
    };
    if (!device_limit_.empty()) {
        check_.verdict = check_.failed() ? check_.verdict : Verdict::NotRun;
        check_.note = device_limit_;
        check_.is_beyond_device = true;
    } else if (check_.verdict == Verdict::Agrees && check_.uncompared_samples > 0 && !any_is(Verdict::Agrees)) {
        check_.verdict = Verdict::NotRun;
        check_.note = "no sample has a defined result";
    } else if (check_.verdict == Verdict::Agrees && !any_is(Verdict::Agrees)) {
        check_.verdict = any_is(Verdict::Compiles) ? Verdict::Compiles : Verdict::NotRun;
        check_.note = any_is(Verdict::Compiles) ? "" : "no column could run it";
    }
}

void note_edit(const readers::Written& written, const Outcome& outcome, const readers::WrittenFile& file,
               Finding& finding) {
    if (outcome.verdict != Verdict::Differs || written.is_port(outcome.reader->target())) {
        return;
    }
    const std::string label = fmt::format("{} edited", outcome.reader->target().title);
    const std::optional<std::string> edit = written.find_edit(file);
    if (edit && std::ranges::count(finding.details, label, &Details::value_type::first) == 0) {
        finding.details.emplace_back(label, *edit + " is not what gen writes");
    }
}

std::string describe_difference(const std::vector<Outcome>& outcomes, const std::string& name) {
    std::vector<std::string> titles;
    for (const Outcome& outcome : outcomes) {
        if (outcome.verdict == Verdict::Differs) {
            titles.emplace_back(outcome.reader->title());
        }
    }
    return fmt::format("{} {} from the source in '{}'", in_words(titles, "and"),
                       titles.size() == 1 ? "differs" : "differ", name);
}

} // namespace vfxgen::verify
