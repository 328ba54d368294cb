#include "vfxgen/verify/culprit.hpp"

#include "vfxgen/ir/precision.hpp"

#include <fmt/core.h>

namespace vfxgen::verify {
namespace {

using error_model::Culprit;
using error_model::Step;

/// Samples that have a say. More would seldom change the outcome.
constexpr std::size_t most_voters = 32;
/// Each half is tried alone, so fewer have a say there.
constexpr std::size_t most_half_voters = 8;
/// What is computed from a coarse half is as coarse. So the first that does this share of the greatest harm is blamed.
constexpr double origin_share = 0.4;

class Search {
public:
    Search(const Subject& subject, const Judge& judge, const Survey& survey, error_model::Machine& machine)
        : subject_(subject), judge_(judge), machine_(machine), outputs_(subject.outputs.size()) {
        for (std::size_t i = 0; i < survey.wide.size(); i += 1 + survey.wide.size() / most_voters) {
            voters_.push_back(survey.wide[i]);
        }
    }

    std::optional<Culprit> run() {
        if (std::optional<Culprit> half = blame_half()) {
            return half;
        }
        error_model::Blame blame;
        for (const std::size_t sample : voters_) {
            const std::vector<Step> exact_run = trace(sample, error_model::exact);
            const std::vector<double> exact_outputs = outputs_;
            for (error_model::Trial trial = 0; trial < Spread::survey_trials; ++trial) {
                const std::vector<Step> steps = trace(sample, trial);
                blame.add(exact_run, steps, strays_from(exact_outputs));
            }
        }
        return blame.culprit();
    }

private:
    std::vector<Step> trace(std::size_t sample, error_model::Trial trial) {
        std::vector<Step> steps;
        machine_.record(&steps);
        subject_.model(sample)(trial, outputs_);
        machine_.record(nullptr);
        return steps;
    }

    bool strays_from(const std::vector<double>& expected) const {
        for (std::size_t i = 0; i < expected.size(); ++i) {
            if (std::fabs(outputs_[i] - expected[i]) > judge_.limit(i) / 2) {
                return true;
            }
        }
        return false;
    }

    Spread spread_under(const error_model::Focus& focus, std::size_t sample) {
        const error_model::Focus usual = machine_.focus();
        machine_.set_focus(focus);
        Spread spread(subject_.model(sample), outputs_.size());
        spread.extend(subject_.model(sample), Spread::survey_trials);
        machine_.set_focus(usual);
        return spread;
    }

    bool floats_would_do() {
        error_model::Focus focus = machine_.focus();
        focus.halves = false;
        const auto is_narrow = [&](std::size_t sample) { return !judge_.widest_output(spread_under(focus, sample)); };
        return 2 * std::ranges::count_if(voters_, is_narrow) > std::ssize(voters_);
    }

    /// How wide the results are when only this half is rounded.
    double harm_of(std::uint32_t site) {
        const error_model::Focus focus{.floats = false, .accepted = machine_.focus().accepted, .half_site = site};
        double harm = 0;
        for (const std::size_t sample : std::span(voters_).first(std::min(voters_.size(), most_half_voters))) {
            const Spread spread = spread_under(focus, sample);
            for (std::size_t i = 0; i < outputs_.size(); ++i) {
                harm += spread.width(i) / (judge_.limit(i) > 0 ? judge_.limit(i) : 1);
            }
        }
        return harm;
    }

    std::optional<Culprit> blame_half() {
        std::map<std::uint32_t, double> largest_values;
        std::vector<std::uint32_t> sites; // In the order in which they first run.
        for (const std::size_t sample : voters_) {
            for (const Step& step : trace(sample, error_model::exact)) {
                if (step.half_site) {
                    const auto [largest, is_new] = largest_values.emplace(*step.half_site, 0);
                    largest->second = std::max(largest->second, std::fabs(step.result));
                    if (is_new) {
                        sites.push_back(*step.half_site);
                    }
                }
            }
        }
        if (sites.empty() || !floats_would_do()) {
            return std::nullopt;
        }
        std::vector<double> harms;
        std::ranges::transform(sites, std::back_inserter(harms), [&](std::uint32_t site) { return harm_of(site); });
        const double enough = origin_share * std::ranges::max(harms);
        const auto first = std::ranges::find_if(harms, [&](double harm) { return harm >= enough; });
        const std::uint32_t site = sites[static_cast<std::size_t>(first - harms.begin())];
        return explain_half(machine_.site(site), largest_values[site]);
    }

    static Culprit explain_half(const error_model::Site& site, double largest) {
        const double passed = largest > 0 ? std::exp2(std::floor(std::log2(largest))) : 0;
        const std::string loss =
            largest < ir::least_normal_half
                ? fmt::format("may become 0 below {:.2g}", ir::least_normal_half)
                : fmt::format("is off by {:.2g} once it passes {:g}", error_model::half_ulp(passed) / 2, passed);
        const std::string context = site.whole == site.value ? "" : fmt::format(", which spoils `{}`", site.whole);
        return {site.at, fmt::format("`{}` in half {}{}", site.value, loss, context),
                "keep this value in float, and convert only what has become small, as in half(frac(x))"};
    }

    const Subject& subject_;
    const Judge& judge_;
    error_model::Machine& machine_;
    std::vector<std::size_t> voters_;
    std::vector<double> outputs_;
};

} // namespace

std::optional<Culprit> find_culprit(const Subject& subject, const Judge& judge, const Survey& survey,
                                    error_model::Machine& machine) {
    return Search(subject, judge, survey, machine).run();
}

} // namespace vfxgen::verify
