// The reports that other programs read. docs/verification.md describes both.
#include "vfxgen/ir/json.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/report.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace vfxgen::verify {
namespace {

using ir::Json;

constexpr int format_version = 1;

Json describe(const std::vector<Finding>& findings) {
    Json all = Json::array();
    for (const Finding& finding : findings) {
        all.push_back(
            {{"file", finding.file}, {"line", finding.line}, {"column", finding.column}, {"message", finding.message}});
        for (const auto& [label, value] : finding.details) {
            all.back()["details"][label] = value;
        }
    }
    return all;
}

Json describe(const Check& check) {
    Json result{{"file", check.file},
                {"name", check.name},
                {"kind", check.kind},
                {"verdict", name_of(check.verdict)},
                {"portable", check.is_portable},
                {"samples", check.samples},
                {"threshold_samples", check.threshold_samples},
                {"uncompared_samples", check.uncompared_samples},
                {"targets", Json::object()},
                {"findings", describe(check.findings)},
                {"unreached", describe(check.unreached)}};
    for (const Outcome& outcome : check.outcomes) {
        result["targets"][std::string(outcome.reader->name())] = {{"verdict", name_of(outcome.verdict)},
                                                                  {"worst_error", ir::float_json(outcome.worst_error)}};
    }
    for (const Acceptance& each : check.accepted) {
        result["accepted"].push_back({{"function", each.function}, {"reason", each.reason}});
    }
    if (!check.could_be_half.empty()) {
        result["could_be_half"] = describe(check.could_be_half);
    }
    if (!check.notes.empty()) {
        result["notes"] = describe(check.notes);
    }
    if (!check.note.empty()) {
        result["note"] = check.note;
    }
    return result;
}

std::string test_case(const Check& check) {
    std::string inside;
    if (check.failed()) {
        std::string text;
        for (const Finding& finding : check.findings) {
            text += to_text(finding);
        }
        inside = fmt::format(R"(<failure type="{}" message="{}">{}</failure>)", name_of(check.verdict),
                             escape_markup(check.findings.back().message), escape_markup(text));
    } else if (check.verdict == Verdict::NotRun) {
        inside = fmt::format(R"(<skipped message="{}"/>)", escape_markup(check.note));
    }
    if (!check.notes.empty()) {
        std::string text;
        for (const Finding& note : check.notes) {
            text += note.message + "\n";
        }
        inside += fmt::format("<system-out>{}</system-out>", escape_markup(text));
    }
    return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", escape_markup(check.file),
                       escape_markup(check.name), inside);
}

} // namespace

std::string to_json(const Report& report) {
    Json result{{"format", "vfxgen-report"},
                {"version", format_version},
                {"passed", report.passed()},
                {"seed", report.seed},
                {"samples", report.samples}};
    if (!report.error.empty()) {
        result["error"] = report.error;
    }
    for (const DeviceRun& run : report.runs) {
        result["runs"].push_back({{"device", run.device}, {"checks", Json::array()}});
        for (const Check& check : run.checks) {
            result["runs"].back()["checks"].push_back(describe(check));
        }
    }
    return ir::pretty(result);
}

std::string to_junit(const Report& report) {
    std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vfxgen\">\n";
    for (const DeviceRun& run : report.runs) {
        text +=
            fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" skipped=\"{}\">\n",
                        escape_markup(run.device), run.checks.size(), std::ranges::count_if(run.checks, &Check::failed),
                        std::ranges::count(run.checks, Verdict::NotRun, &Check::verdict));
        text += fmt::format("    <properties><property name=\"version\" value=\"{}\"/><property name=\"seed\" "
                            "value=\"{}\"/></properties>\n",
                            format_version, report.seed);
        for (const Check& check : run.checks) {
            text += test_case(check);
        }
        text += "  </testsuite>\n";
    }
    if (!report.error.empty()) {
        text += fmt::format("  <testsuite name=\"vfxgen\" tests=\"1\" errors=\"1\">\n    <testcase "
                            "name=\"device\"><error message=\"{}\"/></testcase>\n  </testsuite>\n",
                            escape_markup(report.error));
    }
    return text + "</testsuites>\n";
}

} // namespace vfxgen::verify
