#include "vfxgen/verify/portability.hpp"

#include "vfxgen/verify/culprit.hpp"

#include <fmt/core.h>

namespace vfxgen::verify {
namespace {

/// With less than this share of the samples compared closely, a pass says little.
constexpr double least_close_share = 0.25;

/// Fewer wide samples than this are not looked into. One alone would make the verdict depend on the seed.
constexpr double least_suspect_share = 0.0015;

struct Risk {
    ir::Location at;
    std::string description;
    Details details;
};

const ir::Function& function_of(const Case& judged) { return judged.module.functions[judged.functions[0]]; }

std::vector<Acceptance> acceptances_in(const Case& judged) {
    const std::vector<bool> reached = ir::reachable_from(judged.module, judged.functions);
    std::vector<Acceptance> all;
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const ir::Function& function = judged.module.functions[i];
        if (const std::string* reason = reached[i] ? function.name_in(ir::Mark::Accept) : nullptr) {
            all.push_back({ir::written_name(function), *reason});
        }
    }
    return all;
}

Risk risk_of_fault(const Case& judged, const Judge& judge, const SampleFault& found) {
    const auto is_same = [&](const Spread& spread) {
        return spread.fault() && spread.fault()->at == found.fault.at && spread.fault()->problem == found.fault.problem;
    };
    const Witness witness = judged.witness(judge, found.sample, is_same);
    const error_model::Fault fault =
        is_same(witness.spread) ? witness.spread.fault().value_or(found.fault) : found.fault;
    Risk risk{fault.at,
              witness.detail.empty() ? fault.description() : witness.detail,
              {{"input", witness.input}, {"remedy", fault.remedy()}}};
    if (found.fault.is_in_accepted && found.fault.is_hazard()) {
        risk.details.emplace_back("note", "VFX_ACCEPT does not cover what could crash or hang");
    }
    return risk;
}

/// Too many wide samples are a risk. So are a few, if they are not at a threshold by chance.
std::optional<Risk> risk_of_spread(const Case& judged, const Judge& judge, const Survey& survey) {
    if (survey.wide_share() < least_suspect_share) {
        return std::nullopt;
    }
    const error_model::Culprit culprit =
        find_culprit(judged.subject, judge, survey, judged.machine)
            .value_or(error_model::Culprit{function_of(judged).at, "rounding errors grow too large",
                                           "narrow the inputs with VFX_RANGE"});
    if (!survey.is_too_wide() && !culprit.is_systematic) {
        return std::nullopt;
    }
    const Witness witness = judged.witness(
        judge, survey.wide[0], [&](const Spread& spread) { return !spread.fault() && judge.widest_output(spread); });
    const std::size_t output = judge.widest_output(witness.spread).value_or(0);
    return Risk{
        culprit.at,
        culprit.description,
        {{"affects", fmt::format("{:.{}f}% of samples", 100 * survey.wide_share(), survey.is_too_wide() ? 0 : 1)},
         {"input", witness.input},
         {"spread", fmt::format("GPUs may differ by {:.2g} at this input, and the limit is {:.2g}",
                                witness.spread.width(output), judge.limit(output))},
         {"remedy",
          culprit.remedy + (culprit.jumps ? "; or accept the risk with VFX_ACCEPT(\"why\")"
                                          : "; or accept the error with VFX_ACCURACY or VFX_ACCEPT(\"why\")")}}};
}

void add_failure(const Case& judged, Risk risk, Check& check) {
    Finding finding =
        make_finding(judged.module, risk.at, fmt::format("'{}' is not portable: {}", check.name, risk.description));
    finding.details = std::move(risk.details);
    finding.is_prediction = true;
    check.is_portable = false;
    if (std::ranges::count(check.findings, finding.diagnostic, &Finding::diagnostic) == 0) {
        // A difference, if there is one, stays last.
        check.findings.insert(check.findings.end() - (check.verdict == Verdict::Differs ? 1 : 0), std::move(finding));
    }
    check.verdict = check.verdict == Verdict::Differs ? Verdict::Differs : Verdict::NotPortable;
}

void add_accepted(const Case& judged, const Risk& risk, Check& check) {
    std::string message = fmt::format("'{}' is not portable, and that is accepted: {}", check.name, risk.description);
    for (const Acceptance& each : acceptances_in(judged)) {
        if (std::ranges::count(check.accepted, each) == 0) {
            check.accepted.push_back(each);
        }
    }
    for (const Acceptance& each : check.accepted) {
        message += fmt::format("\n'{}' says: \"{}\"", each.function, each.reason);
    }
    check.is_portable = false;
    if (std::ranges::count(check.notes, message, &Finding::message) == 0) {
        check.notes.emplace_back(make_finding(judged.module, risk.at, message, "note")).is_prediction = true;
    }
}

void report_fault(const Case& judged, const Judge& judge, const SampleFault& found, Check& check) {
    Risk risk = risk_of_fault(judged, judge, found);
    if (found.fault.is_accepted()) {
        add_accepted(judged, risk, check);
    } else {
        add_failure(judged, std::move(risk), check);
    }
}

/// The risk that is left when the functions with VFX_ACCEPT make no errors.
std::optional<Risk> find_own_spread(const Case& judged) {
    judged.machine.set_focus({.accepted = false});
    Judge judge(judged.subject);
    const Survey survey = judge.survey();
    std::optional<Risk> risk = risk_of_spread(judged, judge, survey);
    judged.machine.set_focus({});
    return risk;
}

} // namespace

void report_risks(const Case& judged, const Judge& judge, const Survey& survey, Check& check) {
    if (survey.fault) {
        report_fault(judged, judge, *survey.fault, check);
    }
    // Values near a fault are often wide for the same reason.
    if (survey.fault && !survey.fault->fault.is_accepted()) {
        return;
    }
    std::optional<Risk> risk = risk_of_spread(judged, judge, survey);
    if (!risk) {
        return;
    }
    if (acceptances_in(judged).empty()) {
        add_failure(judged, std::move(*risk), check);
    } else if (std::optional<Risk> own = find_own_spread(judged)) {
        add_failure(judged, std::move(*own), check);
    } else {
        add_accepted(judged, *risk, check);
    }
}

void report_coverage(const Case& judged, const Judge& judge, Check& check) {

    if (const std::optional<SampleFault>& late = judge.late_fault();
        late && std::ranges::none_of(check.findings, &Finding::is_prediction)) {
        report_fault(judged, judge, *late, check);
    }
    const std::size_t tame = judged.subject.tame_samples();
    const std::size_t close = tame - judge.uncompared_samples() - judge.threshold_samples();
    check.threshold_samples += judge.threshold_samples();
    check.uncompared_samples += judge.uncompared_samples();
    if (static_cast<double>(close) < least_close_share * static_cast<double>(tame) &&
        check.verdict != Verdict::Differs) {
        check.is_thin = true;
        check.notes.push_back(make_finding(judged.module, function_of(judged).at,
                                           fmt::format("too little of '{}' was compared to show that the targets "
                                                       "agree: GPUs must agree closely on only {} of its {} samples",
                                                       check.name, close, tame),
                                           "note"));
        check.notes.back().is_prediction = true;
    }
}

} // namespace vfxgen::verify
