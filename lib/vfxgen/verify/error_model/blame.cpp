#include "vfxgen/verify/error_model/blame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vfxgen::error_model {
namespace {

using ir::Op;

/// About 100 pi, beyond which Direct3D promises nothing of sin and cos.
constexpr double large_angle = 300;
/// From here on cos is near enough to 0 for its error to rule that of tan.
constexpr double steep_tangent_angle = 1;
/// Every sine magnifies a rounding error a thousandfold, so steps whose error is well above a sine's come first.
constexpr double visible_error = 0.003;
/// A step with up to three operands may sum their errors without being the cause of any.
constexpr double innocent_gain = 3;
/// Half a ULP. Exact operands count as rounded once, so that a gain is finite.
constexpr double least_relative_error = 0x1p-24;

/// Comparisons, conversions and roundings, whose results jump.
bool has_threshold(Op op) {
    return (op >= Op::Equal && op <= Op::Convert) || (op >= Op::Floor && op <= Op::Step) || op == Op::Sign;
}

/// Whether the step cut off a fraction and came out a whole unit apart, for no more than the last bits of its operand.
bool slips(const Step& truth, const Step& found) {
    // A division and a few roundings.
    constexpr double last_bits_in_ulps = 8;
    // Beyond this the operand has hardly a fraction left, and its size is to blame.
    constexpr double largest_slip = 0.05;
    const bool cuts = truth.op == Op::Convert || (truth.op >= Op::Floor && truth.op <= Op::Frac);
    const double apart = std::fabs(found.operands[0] - truth.operands[0]);
    return cuts && std::fabs(found.result - truth.result) > 0.5 &&
           apart <= std::min(last_bits_in_ulps * ulp(truth.operands[0]), largest_slip);
}

bool is_whole(double x) { return x == std::floor(x); }

/// Whether the last of the steps was given one whole number divided by another, or times its reciprocal.
bool cuts_whole_quotient(std::span<const Step> steps) {
    // The other components of a vector lie between, and little else.
    constexpr std::size_t most_steps_back = 32;
    const auto is_reciprocal = [](double x) {
        const double whole = std::round(1 / x);
        return std::fabs(whole) > 1 && std::fabs(x - 1 / whole) <= 4 * ulp(x);
    };
    const double operand = steps.back().operands[0];
    return std::ranges::any_of(steps.last(std::min(steps.size(), most_steps_back)), [&](const Step& step) {
        const auto [a, b, unused] = step.operands;
        const bool scales = (is_whole(a) && is_reciprocal(b)) || (is_whole(b) && is_reciprocal(a));
        return step.result == operand &&
               (step.op == Op::Divide ? is_whole(a) && is_whole(b) : step.op == Op::Multiply && scales);
    });
}

Culprit explain_slip(ir::Location at, Op op, bool is_quotient) {
    const std::string_view name = op == Op::Convert ? "this conversion" : ir::info(op).name;
    return {
        at,
        is_quotient
            ? fmt::format("{} is given a quotient of whole numbers, and GPUs may compute 6 / 3 as just under 2", name)
            : fmt::format("rounding errors decide which whole number {} gives", name),
        "for whole numbers use integer % and /, as in int(x) % int(y); for noise use value_noise or gradient_noise of "
        "<vfx/kernels.hpp>",
        true, is_quotient};
}

Culprit explain(const Step& step, double argument_size) {
    const std::string_view name = ir::info(step.op).name;
    switch (step.op) {
    case Op::Sin:
    case Op::Cos:
    case Op::Tan:
        if (argument_size > large_angle) {
            return {
                step.at,
                fmt::format("the argument of {} is about {:.0e}, where GPUs keep few or none of its digits", name,
                            argument_size),
                "keep the angle small, and use the integer hashes or the noise of <vfx/kernels.hpp> for random numbers",
                true};
        }
        if (step.op == Op::Tan && argument_size > steep_tangent_angle) {
            return {step.at, "GPUs compute tan as sin / cos, which magnifies the error of cos near a right angle",
                    "keep the angle away from right angles, or work with its sine and cosine"};
        }
        return {step.at,
                fmt::format("{} may be off by {}, which is large here", name, ir::info(Op::Sin).accuracy.absolute),
                "use a series for small angles, and do not magnify the result"};
    case Op::Asin:
    case Op::Acos:
        return {step.at,
                fmt::format("{} may be off by {} in Direct3D, and by more near 1 and -1, which is large here", name,
                            ir::info(step.op).accuracy.absolute),
                step.op == Op::Asin ? "for a small angle use atan2(x, sqrt(1 - x * x)), or just x"
                                    : "for a small angle between vectors use atan2(length(cross(a, b)), dot(a, b))"};
    case Op::Add:
    case Op::Subtract:
    case Op::Dot:
    case Op::Cross:
    case Op::Mul:
    case Op::Distance:
    case Op::Determinant:
        return {step.at, "nearly equal numbers cancel here, which leaves only their rounding errors",
                "rearrange the formula so that it subtracts before the values grow, or not at all"};
    case Op::Frac:
    case Op::BitCast:
        return {
            step.at, "this keeps the low digits of a rounded number, which differ between GPUs",
            "start from exact values, and use the integer hashes or the noise of <vfx/kernels.hpp> for random numbers",
            true};
    default: break;
    }
    if (has_threshold(step.op)) {
        return {step.at, "rounding errors decide which side of this threshold the value is on",
                "leave a margin around the threshold", true};
    }
    return {step.at, fmt::format("{} magnifies the errors that GPUs may make", name),
            "keep its arguments away from where it is steep"};
}

} // namespace

void Blame::Totals::add(double truth, double found) {
    if (std::isfinite(truth) && std::isfinite(found)) {
        error += std::fabs(found - truth);
        size += std::max(std::fabs(truth), std::fabs(found));
    }
}

double Blame::Totals::relative() const { return size > 0 ? error / size : 0; }

void Blame::add(const std::vector<Step>& exact_run, const std::vector<Step>& trial, bool strays) {
    strays_ += strays ? 1 : 0;
    bool seeks_slip = strays;
    for (std::size_t i = 0; i < std::min(exact_run.size(), trial.size()); ++i) {
        const Step& step = exact_run[i];
        if (step.position != trial[i].position) {
            break;
        }
        if (step.is_float && seeks_slip && slips(step, trial[i])) {
            ++slips_[{step.at, step.op}];
            quotient_slips_ += cuts_whole_quotient(std::span(exact_run).first(i + 1)) ? 1U : 0U;
            seeks_slip = false;
        }
        if (step.is_float) {
            Tally& tally = tallies_.try_emplace({step.at, step.position}, Tally{step}).first->second;
            tally.result.add(step.result, trial[i].result);
            for (std::size_t k = 0; k < step.operands.size(); ++k) {
                tally.operands[k].add(step.operands[k], trial[i].operands[k]);
            }
            ++tally.count;
        }
    }
}

std::optional<Culprit> Blame::culprit() const {
    // A slip may be a small part of a large value, and show only in a later subtraction, so the gains would miss it.
    std::size_t slipped = 0;
    for (const auto& [place, count] : slips_) {
        slipped += count;
    }
    if (2 * slipped > strays_) {
        const auto& [at, op] =
            std::ranges::max_element(slips_, {}, [](const auto& each) { return each.second; })->first;
        return explain_slip(at, op, 2 * quotient_slips_ > slipped);
    }
    const auto rank = [](const auto& entry) {
        const Tally& tally = entry.second;
        const double before = std::max({tally.operands[0].relative(), tally.operands[1].relative(),
                                        tally.operands[2].relative(), least_relative_error});
        const double gain = tally.result.relative() / before;
        return std::pair(tally.result.relative() > visible_error && gain > innocent_gain, gain);
    };
    const auto worst = std::ranges::max_element(tallies_, {}, rank);
    if (worst == tallies_.end()) {
        return std::nullopt;
    }
    return explain(worst->second.step, worst->second.operands[0].size / worst->second.count);
}

} // namespace vfxgen::error_model
