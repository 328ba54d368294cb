#include "vfxgen/verify/check_function.hpp"

#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/call_samples.hpp"
#include "vfxgen/verify/error_model/domain.hpp"
#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/function_inputs.hpp"
#include "vfxgen/verify/portability.hpp"
#include "vfxgen/verify/values.hpp"

namespace vfxgen::verify {
namespace {

/// Functions with huge arguments get fewer samples.
constexpr std::size_t max_words = std::size_t{16} << 20U;

struct Route {
    const Reader* reader;
    std::string title;
    Runner run;
};

class FunctionCheck {
public:
    FunctionCheck(const Routes& routes, std::uint32_t index, Sampling sampling)
        : routes_(routes), module_(routes.module()), index_(index), function_(module_.functions[index]),
          samples_(module_, index), domain_(module_, samples_.record()) {
        const std::size_t width = samples_.record().size();
        const std::size_t count =
            width == 0 ? 1 : std::min(sampling.samples, max_words / (width + samples_.output_count()));
        subject_ = choose_inputs(samples_, domain_, count,
                                 Random(sampling.seed * 0x100000001b3ULL ^ stable_hash(function_.name)));
        subject_.input_magnitude = domain_.magnitude();
        subject_.accuracy = accuracy_of(function_);
        check_ = {
            .file = routes.program().source.path, .name = ir::written_name(function_), .samples = subject_.samples};
    }

    Check run(const Columns& columns, const vulkan::Device& device) {
        for (const Column& column : columns) {
            check_.outcomes.push_back({column});
        }
        samples_.machine().set_tame(true);
        Judge judge(subject_);
        const Survey survey = judge.survey();
        const Case judged{
            module_,
            {index_},
            subject_,
            samples_.machine(),
            [this](const Judge&, std::size_t sample, const auto& shows_risk) { return witness(sample, shows_risk); }};
        report_risks(judged, judge, survey, check_);
        if (subject_.outputs.empty()) {
            check_.verdict = check_.failed() ? check_.verdict : Verdict::NotRun;
            check_.note = "it has no result";
            return std::move(check_);
        }
        std::ranges::move(overflow_notes(module_, samples_.machine()), std::back_inserter(check_.notes));
        if (judge.uncompared_samples() < subject_.samples) {
            compare(judge, device);
        }
        report_coverage(judged, judge, check_);
        runs_.conclude();
        check_.unreached = unreached_findings(module_, function_, samples_.machine());
        return std::move(check_);
    }

private:
    std::string describe(Input words) const { return describe_inputs(module_, samples_.record(), words); }
    double slack(const Reader& reader) const {
        return routes_.written().is_port(reader.target()) ? subject_.accuracy.value_or(0) : 0;
    }

    Witness witness(std::size_t sample, const std::function<bool(const Spread&)>& shows_risk) {
        const Words simple =
            domain_.shrink(samples_.input(sample), [&](Input words) { return shows_risk(samples_.spread_of(words)); });
        return {describe(simple), samples_.spread_of(simple)};
    }

    /// The inputs, with a safe one in the place of each that could crash or hang.
    Words safe_inputs(const Judge& judge) const {
        std::size_t safe = 0;
        while (!judge.is_safe(safe)) {
            ++safe;
        }
        Words inputs;
        for (std::size_t sample = 0; sample < subject_.samples; ++sample) {
            std::ranges::copy(samples_.input(judge.is_safe(sample) ? sample : safe), std::back_inserter(inputs));
        }
        return inputs;
    }

    /// The generated C++ runs natively first, so that a loop without end never reaches the device.
    void compare_column(Judge& judge, const Words& oracle, Outcome& outcome, const vulkan::Device& device) {
        const Reader& reader = *outcome.reader;
        const auto add = [&](std::string title, Runner runner) {
            const Comparison found = judge.compare(oracle, runner(safe_inputs_, subject_.samples), slack(reader));
            ran_.push_back({&reader, std::move(title), std::move(runner)});
            if (!found.failures.empty()) {
                outcome.verdict = Verdict::Differs;
                first_failure_ = first_failure_.value_or(std::pair(ran_.size() - 1, found.failures[0]));
            }
            outcome.worst_error = std::max(outcome.worst_error, found.worst_error);
        };
        outcome.verdict = Verdict::Agrees;
        const bool is_native = reader.engine() == readers::Engine::Cpu;
        if (is_native) {
            add(std::string(reader.title()), routes_.run_generated_cpp(index_));
        }
        if (readers::Compiled compiled = routes_.harness(reader, index_); runs_.accept(compiled, outcome)) {
            add(std::string(reader.title()) + (is_native ? " on Vulkan" : ""),
                routes_.run_harness(reader, std::move(compiled), index_, device));
        }
    }

    void compare(Judge& judge, const vulkan::Device& device) {
        const Runner source = routes_.run_source(index_);
        safe_inputs_ = safe_inputs(judge);
        Words oracle;
        try {
            oracle = source(safe_inputs_, subject_.samples);
        } catch (const cpu::Stopped& stop) {
            check_.verdict = Verdict::NotPortable;
            check_.is_portable = false;
            check_.findings.push_back(
                make_finding(module_, function_.at, fmt::format("'{}' {}", check_.name, stop.what())));
            check_.findings.back().details = {{"input", describe(samples_.input(stop.step))}};
            return;
        }
        for (Outcome& outcome : check_.outcomes) {
            runs_.attempt(outcome, [&]() -> std::optional<std::string> {
                try {
                    compare_column(judge, oracle, outcome, device);
                    return std::nullopt;
                } catch (const cpu::Stopped& stop) {
                    return fmt::format("{} (at {})", stop.what(), describe(samples_.input(stop.step)));
                }
            });
        }
        if (first_failure_ || runs_.has_problems()) {
            report_difference(judge, source);
        }
    }

    void report_difference(const Judge& judge, const Runner& source) {
        check_.verdict = Verdict::Differs;
        Finding& finding = check_.findings.emplace_back(
            make_finding(module_, function_.at, describe_difference(check_.outcomes, check_.name)));
        if (first_failure_) {
            const Route& culprit = ran_[first_failure_->first];
            const Words simple = domain_.shrink(samples_.input(first_failure_->second), [&](Input words) {
                Spread spread = samples_.spread_of(words);
                return !spread.fault() &&
                       !spread.accepts(samples_.model_of(words), subject_.outputs, judge.limits(), source(words, 1),
                                       culprit.run(words, 1), slack(*culprit.reader));
            });
            finding.details = {{"input", describe(simple)},
                               {"source", describe_outputs(module_, function_, source(simple, 1))}};
            for (const Route& route : ran_) {
                finding.details.emplace_back(route.title, describe_outputs(module_, function_, route.run(simple, 1)));
            }
        }
        runs_.explain(finding);
        for (const Outcome& outcome : check_.outcomes) {
            note_edit(routes_.written(), outcome, routes_.written().include_file(outcome.reader->target()), finding);
        }
    }

    const Routes& routes_;
    const ir::Module& module_;
    std::uint32_t index_;
    const ir::Function& function_;
    CallSamples samples_;
    error_model::Domain domain_;
    Subject subject_;
    Words safe_inputs_;
    Check check_;
    ColumnRuns runs_{module_, function_, check_};
    std::vector<Route> ran_;
    std::optional<std::pair<std::size_t, std::size_t>> first_failure_; ///< The route and the sample.
};

} // namespace

Check check_function(const Routes& routes, std::uint32_t function, const Columns& columns, Sampling sampling,
                     const vulkan::Device& device) {
    return FunctionCheck(routes, function, sampling).run(columns, device);
}

} // namespace vfxgen::verify
