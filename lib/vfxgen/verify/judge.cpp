#include "vfxgen/verify/judge.hpp"

#include "vfxgen/ir/build.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace vfxgen::verify {
namespace {

constexpr std::size_t survey_size = 1200;
constexpr std::size_t kept_failures = 8;
constexpr double allowed_share_of_scale = 0.01;

double percentile(std::vector<double>& values, double share) {
    if (values.empty()) {
        return 0;
    }
    const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
    std::ranges::nth_element(values, nth);
    return *nth;
}

} // namespace

void Subject::add_outputs(const ir::Module& module, ir::Type type) {
    if (type.is_numeric() || type.is_matrix()) {
        groups.insert(groups.end(), module.word_count(type), outputs.size());
        outputs.insert(outputs.end(), module.word_count(type), type.scalar);
        return;
    }
    for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
        add_outputs(module, module.part_type(type, i));
    }
}

Survey Judge::survey() {
    Survey result;
    spreads_.reserve(subject_.samples);
    for (std::size_t sample = 0; sample < subject_.samples; ++sample) {
        if (const std::optional<error_model::Fault>& fault =
                spreads_.emplace_back(subject_.model(sample), subject_.outputs.size()).fault();
            fault && sample < subject_.tame_samples()) {
            return {SampleFault{sample, *fault}};
        }
    }
    // An odd stride keeps the share of edge samples.
    const std::size_t stride = (subject_.tame_samples() / survey_size) | 1U;
    std::vector<std::size_t> ordinary;
    for (std::size_t sample = 0; sample < subject_.tame_samples(); ++sample) {
        const bool is_early_edge = subject_.is_edge(sample) && sample < survey_size;
        if (sample % stride != 0 && !is_early_edge) {
            continue;
        }
        spreads_[sample].extend(subject_.model(sample), Spread::survey_trials);
        if (const std::optional<error_model::Fault>& fault = spreads_[sample].fault()) {
            return {SampleFault{sample, *fault}};
        }
        if (!subject_.is_edge(sample) || subject_.samples == 1) {
            ordinary.push_back(sample);
        }
    }
    set_limits(ordinary);
    result.surveyed = ordinary.size();
    std::ranges::copy_if(ordinary, std::back_inserter(result.wide),
                         [&](std::size_t sample) { return widest_output(spreads_[sample]).has_value(); });
    at_threshold_.insert(result.wide.begin(), result.wide.end());
    wide_share_ = result.wide_share();
    return result;
}

void Judge::set_limits(const std::vector<std::size_t>& samples) {
    const std::size_t count = subject_.outputs.size();
    std::vector<std::vector<double>> sizes(count);
    std::vector<std::vector<double>> widths(count);
    std::vector<double> values(count);
    for (const std::size_t sample : samples) {
        subject_.model(sample)(error_model::exact, values);
        std::vector<double> size(count);
        for (std::size_t i = 0; i < count; ++i) {
            size[subject_.groups[i]] = std::fmax(size[subject_.groups[i]], std::fabs(values[i]));
            widths[subject_.groups[i]].push_back(spreads_[sample].width(i));
        }
        for (std::size_t i = 0; i < count; ++i) {
            if (size[i] > 0) {
                sizes[i].push_back(size[i]);
            }
        }
    }
    for (std::size_t i = 0; i < count; ++i) {
        if (subject_.outputs[i] != ir::Scalar::Float || subject_.groups[i] != i) {
            limits_.push_back(subject_.groups[i] != i ? limits_.back() : subject_.accuracy.value_or(0));
            continue;
        }
        const double scale = percentile(sizes[i], 0.95);
        // A result that is zero on paper has no scale of its own.
        const bool is_zero = scale < 1e-4 * percentile(widths[i], 0.95);
        limits_.push_back(subject_.accuracy.value_or(is_zero ? 1e-5 * std::max(1.0, subject_.input_magnitude)
                                                             : allowed_share_of_scale * scale));
    }
}

std::optional<std::size_t> Judge::widest_output(const Spread& spread) const {
    std::optional<std::size_t> widest;
    for (std::size_t i = 0; i < limits_.size(); ++i) {
        if (spread.width(i) > limits_[i] &&
            (!widest || spread.width(i) * limits_[*widest] > spread.width(*widest) * limits_[i])) {
            widest = i;
        }
    }
    return widest;
}

bool Judge::passes_wild(std::size_t sample, std::span<const ir::Word> oracle, std::span<const ir::Word> actual) {
    Spread& spread = spreads_[sample];
    const Evaluate evaluate = subject_.model(sample);
    const auto is_excused = [&] { return spread.fault() || widest_output(spread); };
    return std::ranges::any_of(std::array{Spread::survey_trials, 64, Spread::max_trials}, [&](int trials) {
        if (is_excused() || spread.accepts(evaluate, subject_.outputs, limits_, oracle, actual, 0, trials)) {
            return true;
        }
        spread.extend(evaluate, trials);
        return is_excused();
    });
}

Comparison Judge::compare(std::span<const ir::Word> oracle, std::span<const ir::Word> actual, double slack) {
    const std::size_t count = subject_.outputs.size();
    Comparison result;
    for (std::size_t sample = 0; sample < subject_.samples && result.failures.size() < kept_failures; ++sample) {
        const std::span<const ir::Word> expected = oracle.subspan(sample * count, count);
        const std::span<const ir::Word> found = actual.subspan(sample * count, count);
        if (sample >= subject_.tame_samples() || subject_.is_all_wild) {
            if (!passes_wild(sample, expected, found)) {
                result.failures.push_back(sample);
            } else if (sample >= subject_.tame_samples() || spreads_[sample].fault() ||
                       widest_output(spreads_[sample])) {
                continue;
            }
        } else if (!spreads_[sample].accepts(subject_.model(sample), subject_.outputs, limits_, expected, found,
                                             slack)) {
            result.failures.push_back(sample);
        } else if (widest_output(spreads_[sample])) {
            at_threshold_.insert(sample);
            continue;
        }
        for (std::size_t i = 0; i < count; ++i) {
            const double error = std::fabs(ir::to_number(subject_.outputs[i], found[i]) -
                                           ir::to_number(subject_.outputs[i], expected[i]));
            result.worst_error = std::max(result.worst_error, std::isnan(error) ? HUGE_VAL : error);
        }
    }
    return result;
}

} // namespace vfxgen::verify
