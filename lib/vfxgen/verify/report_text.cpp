#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace vfxgen::verify {
namespace {

constexpr std::size_t cell_width = 10;

std::string painted(const std::string& text, Verdict verdict, bool colour) {
    const int code = std::array{32, 31, 33, 2, 36}[static_cast<std::size_t>(verdict)];
    return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string cell(const Check& check, const readers::Column& column, bool colour) {
    const auto outcome = std::ranges::find(check.outcomes, column, &Outcome::reader);
    if (outcome == check.outcomes.end() || outcome->verdict == Verdict::NotRun) {
        return fmt::format("{:{}}", "-", cell_width);
    }
    if (outcome->verdict != Verdict::Agrees) {
        return painted(fmt::format("{:{}}", name_of(outcome->verdict), cell_width), outcome->verdict, colour);
    }
    if (check.threshold_samples > 0 && check.is_thin && outcome->worst_error == 0) {
        return fmt::format("{:{}}", "loose", cell_width);
    }
    return fmt::format("{:{}}", outcome->worst_error == 0 ? "0" : fmt::format("{:.1e}", outcome->worst_error),
                       cell_width);
}

std::string label_of(const Check& check) {
    return "  " + check.name +
           (check.kind == function_kind || check.kind == helpers_kind ? "" : " (" + check.kind + ")");
}

/// What the verdict alone would leave unsaid.
std::string remarks_on(const Check& check) {
    std::vector<std::string> remarks;
    if (check.verdict == Verdict::Differs && !check.is_portable && check.accepted.empty()) {
        remarks.emplace_back("and is not portable");
    }
    if (!check.accepted.empty()) {
        remarks.emplace_back("risk accepted");
    }
    if (check.verdict != Verdict::Differs && check.threshold_samples > 0) {
        remarks.push_back(fmt::format("{} of {} at a threshold", check.threshold_samples, check.samples));
    }
    if (check.verdict != Verdict::Differs && check.uncompared_samples > 0) {
        remarks.push_back(fmt::format("{} of {} not compared", check.uncompared_samples, check.samples));
    }
    if (check.is_thin) {
        remarks.emplace_back("too few compared");
    }
    return remarks.empty() ? "" : " (" + join(remarks, "; ") + ")";
}

std::string table(const DeviceRun& run, readers::Columns columns, bool colour) {
    std::size_t width = 0;
    std::set<readers::Column> used;
    for (const Check& check : run.checks) {
        width = std::max({width, check.file.size(), label_of(check).size()});
        std::ranges::transform(check.outcomes, std::inserter(used, used.end()), &Outcome::reader);
    }
    std::erase_if(columns, [&](const readers::Column& column) { return !used.contains(column); });
    std::string heading;
    for (const readers::Column& column : columns) {
        heading += fmt::format("{:{}}", column->title(), cell_width);
    }
    std::string text;
    for (std::size_t i = 0; i < run.checks.size(); ++i) {
        const Check& check = run.checks[i];
        if (i == 0 || run.checks[i - 1].file != check.file) {
            text += fmt::format("{:{}}  {}\n", check.file, width, trim(heading));
        }
        text += fmt::format("{:{}}  ", label_of(check), width);
        for (const readers::Column& column : columns) {
            text += cell(check, column, colour);
        }
        text += painted(std::string(name_of(check.verdict)), check.verdict, colour);
        text += remarks_on(check);
        text += check.note.empty() ? "\n" : ": " + check.note + "\n";
    }
    return text;
}

/// A file that does not compile fails each of its functions, and once is enough to read why.
bool repeats_rejection(const Finding& finding, std::set<std::string>& seen) {
    return finding.is_rejection && !seen.insert(finding.details.at(0).second).second;
}

/// A line for each that is not in `seen`, since several checks and every device may come upon the same.
std::string describe_notes(const std::vector<Finding>& notes, std::set<std::string>& seen) {
    std::string text;
    for (const Finding& note : notes) {
        const std::string line = fmt::format("{}:{}:{}: note: {}\n", note.file, note.line, note.column,
                                             replace_all(note.message, "\n", "\n  "));
        text += seen.insert(line).second ? line : "";
    }
    return text;
}

std::string summary(const DeviceRun& run) {
    std::vector<std::string> parts;
    for (const Verdict verdict :
         {Verdict::Agrees, Verdict::Compiles, Verdict::Differs, Verdict::NotPortable, Verdict::NotRun}) {
        if (const auto count = std::ranges::count(run.checks, verdict, &Check::verdict); count > 0) {
            const std::string_view word = name_of(verdict);
            parts.push_back(
                fmt::format("{} {}", count, count > 1 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word));
        }
    }
    return join(parts, ", ") + ".\n";
}

} // namespace

std::string to_text(const Finding& finding) {
    std::size_t width = 0;
    for (const auto& [label, value] : finding.details) {
        width = std::max(width, label.size());
    }
    std::string text = finding.diagnostic;
    for (const auto& [label, value] : finding.details) {
        text += fmt::format("  {:{}} {}\n", label + ":", width + 1,
                            replace_all(value, "\n", "\n" + std::string(width + 4, ' ')));
    }
    return text;
}

std::string to_text(const Report& report, bool colour) {
    std::vector<std::string> parts;
    std::set<std::string> rejections;
    std::set<std::string> given_notes;
    for (const DeviceRun& run : report.runs) {
        for (const Check& check : run.checks) {
            for (const Finding& finding : check.findings) {
                if (!repeats_rejection(finding, rejections)) {
                    parts.push_back(to_text(finding));
                }
            }
            std::string notes = describe_notes(check.unreached, given_notes);
            notes += describe_notes(check.notes, given_notes);
            notes += describe_notes(check.could_be_half, given_notes);
            if (!notes.empty()) {
                parts.push_back(std::move(notes));
            }
        }
        parts.push_back(fmt::format("Worst error against the source, on {}; {} samples, seed {}\n{}{}", run.device,
                                    report.samples, report.seed, table(run, report.columns, colour), summary(run)));
    }
    return join(parts, "\n");
}

} // namespace vfxgen::verify
