#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::verify {
namespace {

constexpr std::size_t cell_width = 10;

std::string painted(const std::string& text, Verdict verdict, bool colour) {
    const int code = std::array{32, 31, 33, 2}[static_cast<std::size_t>(verdict)];
    return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string cell(const Check& check, compiler::Target target, bool colour) {
    const auto outcome = std::ranges::find(check.outcomes, target, &Outcome::target);
    if (outcome == check.outcomes.end() || outcome->verdict == Verdict::NotRun) {
        return fmt::format("{:{}}", "-", cell_width);
    }
    if (outcome->verdict == Verdict::Differs) {
        return painted(fmt::format("{:{}}", "differs", cell_width), Verdict::Differs, colour);
    }
    return fmt::format("{:{}}", outcome->worst_error == 0 ? "0" : fmt::format("{:.1e}", outcome->worst_error),
                       cell_width);
}

std::string label_of(const Check& check) {
    return "  " + check.name +
           (check.kind == function_kind || check.kind == helpers_kind ? "" : " (" + check.kind + ")");
}

std::string table(const DeviceRun& run, bool colour) {
    std::size_t width = 0;
    std::set<compiler::Target> targets;
    for (const Check& check : run.checks) {
        width = std::max({width, check.file.size(), label_of(check).size()});
        std::ranges::transform(check.outcomes, std::inserter(targets, targets.end()), &Outcome::target);
    }
    std::string heading;
    for (const compiler::Target target : targets) {
        heading += fmt::format("{:{}}", title_of(target), cell_width);
    }
    std::string text;
    for (std::size_t i = 0; i < run.checks.size(); ++i) {
        const Check& check = run.checks[i];
        if (i == 0 || run.checks[i - 1].file != check.file) {
            text += fmt::format("{:{}}  {}\n", check.file, width, trim(heading));
        }
        text += fmt::format("{:{}}  ", label_of(check), width);
        for (const compiler::Target target : targets) {
            text += cell(check, target, colour);
        }
        text += painted(std::string(name_of(check.verdict)), check.verdict, colour);
        if (check.verdict == Verdict::Agrees && check.threshold_samples > 0) {
            text += fmt::format(" ({} of {} at a threshold)", check.threshold_samples, check.samples);
        }
        text += check.note.empty() ? "\n" : ": " + check.note + "\n";
    }
    return text;
}

/// A file that does not compile fails each of its functions, and once is enough to read why.
bool repeats_rejection(const Finding& finding, std::set<std::string>& seen) {
    const std::string first = finding.details.empty() ? "" : finding.details[0].second;
    return first.starts_with("does not compile") && !seen.insert(first).second;
}

std::string summary(const DeviceRun& run) {
    std::vector<std::string> parts;
    for (const Verdict verdict : {Verdict::Agrees, Verdict::Differs, Verdict::NotPortable, Verdict::NotRun}) {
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
    for (const DeviceRun& run : report.runs) {
        for (const Check& check : run.checks) {
            for (const Finding& finding : check.findings) {
                if (!repeats_rejection(finding, rejections)) {
                    parts.push_back(to_text(finding));
                }
            }
            // The branches are the same on every device.
            if (&run == report.runs.data() && !check.unreached.empty()) {
                parts.emplace_back();
                for (const Finding& finding : check.unreached) {
                    parts.back() += fmt::format("{}:{}:{}: note: {}\n", finding.file, finding.line, finding.column,
                                                finding.message);
                }
            }
        }
        parts.push_back(fmt::format("Worst error against the source, on {}; {} samples, seed {}\n{}{}", run.device,
                                    report.samples, report.seed, table(run, colour), summary(run)));
    }
    return join(parts, "\n");
}

} // namespace vfxgen::verify
