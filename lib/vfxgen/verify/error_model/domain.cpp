#include "vfxgen/verify/error_model/domain.hpp"

#include "vfxgen/ir/build.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace vfxgen::error_model {
namespace {

using ir::Scalar;

/// The values that Part::edge lists.
constexpr std::size_t edge_kinds = 8;
/// Each attempt runs the failing target again, and a report should not wait long for tidier numbers.
constexpr std::size_t max_shrink_attempts = 300;
/// A vector is drawn in a cube and kept if it lies in the ball, but not so near 0 that its direction is coarse.
constexpr double least_unit_length = 0.01;
/// In a mixed part most components are edges, so that they meet each other as well as ordinary values.
constexpr double edge_component_chance = 0.7;
/// Some wild samples pass the default range of [-1, 1], to reach the code that clamps; most stay within it.
constexpr double wide_sample_chance = 0.3;
constexpr double wide_sample_scale = 2;

/// How the components of one part are chosen.
enum class Style {
    OneEdge,    ///< All are the same edge. A unit vector is an axis.
    MixedEdges, ///< Most are edges, each its own. A unit vector is an axis.
    Copy,       ///< Those of an earlier part of the same kind, or else uniform.
    Uniform,
};

/// Mixed edges stand twice, since they have the most combinations.
constexpr std::array edge_styles{Style::OneEdge, Style::MixedEdges, Style::MixedEdges, Style::Copy, Style::Uniform};

bool normalise(std::span<double> vector) {
    const double length = std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
    for (double& component : vector) {
        component /= length;
    }
    return length > least_unit_length && length <= 1;
}

} // namespace

double Domain::Part::nearest(double number) const {
    if (!choices.empty()) {
        return *std::ranges::min_element(choices, {}, [&](double choice) { return std::fabs(choice - number); });
    }
    return std::min(std::max(scalar == Scalar::Float ? number : std::round(number), lo), hi);
}

double Domain::Part::uniform(Random& random) const {
    if (!choices.empty()) {
        return choices[random.below(choices.size())];
    }
    return scalar == Scalar::Float ? random.between(lo, hi) : std::floor(random.between(lo, hi + 1));
}

double Domain::Part::edge(std::size_t which) const {
    const std::array<double, edge_kinds> values{0, lo, hi, 1, -1, 0.5, -0.5, (lo + hi) / 2};
    return nearest(values[which]);
}

Domain::Domain(const ir::Module& module, const ir::Record& record) {
    for (const ir::Slot& slot : record.slots) {
        add(module, slot.entity, slot.type);
    }
}

void Domain::add(const ir::Module& module, const ir::Entity& marked, ir::Type type) {
    if (!type.is_numeric()) {
        for (std::uint32_t i = 0; i < module.part_count(type); ++i) {
            // A range on a struct holds for the fields that say nothing themselves.
            const ir::Field* field = type.is_struct() ? &module.struct_of(type).fields[i] : nullptr;
            const bool has_own = field != nullptr && (field->has(ir::Mark::Range) || field->has(ir::Mark::Unit) ||
                                                      field->has(ir::Mark::Enum) || field->has(ir::Mark::Filler));
            add(module, has_own ? *field : marked, module.part_type(type, i));
        }
        return;
    }
    Part part{type.scalar, scalars_.size(), type.width, -1, 1, marked.has(ir::Mark::Unit), {}};
    const ir::Range* range = marked.range();
    if (range != nullptr) {
        part.lo = range->lo;
        part.hi = range->hi;
    }
    if (type.scalar != Scalar::Float) {
        const double least = type.scalar == Scalar::Int ? -0x1p31 : 0;
        const double most = type.scalar == Scalar::Bool ? 1 : least + 0x1p32 - 1;
        part.lo = std::clamp(std::ceil(part.lo), least, most);
        part.hi = std::clamp(std::floor(part.hi), part.lo, most);
    }
    if (const ir::Enumeration* enumeration = module.enumeration_of(marked);
        enumeration != nullptr && range == nullptr) {
        for (const auto& [name, value] : enumeration->values) {
            part.choices.push_back(static_cast<double>(value));
        }
    }
    if (marked.has(ir::Mark::Filler)) {
        part.choices = {0};
    }
    part.is_free = type.scalar == Scalar::Float && range == nullptr && !part.is_unit;
    parts_.push_back(std::move(part));
    scalars_.insert(scalars_.end(), type.width, type.scalar);
}

void Domain::draw_part(const Part& part, std::size_t sample, Random& random, std::span<double> values) const {
    const std::span<double> own = values.subspan(part.first, part.width);
    // The first edge samples have the same kind of value everywhere.
    const std::size_t edge_number = sample / edge_period;
    const bool is_pure = is_edge(sample) && edge_number < edge_kinds;
    Style style = Style::Uniform;
    if (is_pure) {
        style = Style::OneEdge;
    } else if (is_edge(sample)) {
        style = edge_styles[random.below(edge_styles.size())];
    }
    const Part& other = parts_[random.below(parts_.size())];
    const bool can_copy = other.first < part.first && other.width == part.width && other.scalar == part.scalar &&
                          other.is_unit == part.is_unit;
    if (style == Style::Copy && can_copy) {
        std::ranges::transform(values.subspan(other.first, part.width), own.begin(),
                               [&](double each) { return part.nearest(each); });
    } else if (part.is_unit && (style == Style::OneEdge || style == Style::MixedEdges)) {
        const double sign = random.chance(0.5) ? 1 : -1;
        std::ranges::fill(own, 0);
        own[random.below(own.size())] = sign;
    } else if (part.is_unit) {
        do {
            std::ranges::generate(own, [&] { return random.between(-1, 1); });
        } while (!normalise(own));
    } else if (style == Style::OneEdge) {
        std::ranges::fill(own, part.edge(is_pure ? edge_number : random.below(edge_kinds)));
    } else {
        for (double& value : own) {
            if (style == Style::MixedEdges && random.chance(edge_component_chance)) {
                // Half of them are the first edge, 0, at which most guards stand.
                const std::size_t kind = random.below(edge_kinds);
                const bool is_zero = random.below(2) == 0;
                value = part.edge(is_zero ? 0 : kind);
            } else {
                value = part.uniform(random);
            }
        }
    }
}

std::vector<double> Domain::draw_sample(std::size_t sample, Random& random) const {
    std::vector<double> values(scalars_.size());
    for (const Part& part : parts_) {
        draw_part(part, sample, random, values);
    }
    return values;
}

std::vector<ir::Word> Domain::draw(std::size_t count, Random random) const {
    std::vector<ir::Word> words;
    words.reserve(count * scalars_.size());
    for (std::size_t sample = 0; sample < count; ++sample) {
        std::ranges::transform(scalars_, draw_sample(sample, random), std::back_inserter(words), ir::to_word);
    }
    return words;
}

std::vector<ir::Word> Domain::draw_wild(std::size_t count, Random random) const {
    static_assert(first_mixed_edge == edge_period * edge_kinds);
    std::vector<ir::Word> words;
    for (std::size_t i = 0; i < count; ++i) {
        // The sample after an edge case is ordinary.
        std::vector<double> values = draw_sample(first_mixed_edge + random.below(2), random);
        const double scale = random.chance(wide_sample_chance) ? wide_sample_scale : 1;
        for (const Part& part : parts_) {
            const std::span<double> own = std::span(values).subspan(part.first, part.width);
            // An edge case would mostly be false, or the first constant.
            if (part.scalar == Scalar::Bool || !part.choices.empty()) {
                std::ranges::generate(own, [&] { return part.uniform(random); });
            }
            const bool is_positive = random.chance(0.5);
            if (part.is_free) {
                for (double& value : own) {
                    value = scale * (is_positive ? std::fabs(value) : value);
                }
            }
        }
        std::ranges::transform(scalars_, values, std::back_inserter(words), ir::to_word);
    }
    return words;
}

std::vector<std::vector<ir::Word>> Domain::ends(std::span<const ir::Word> base) const {
    std::vector<std::vector<ir::Word>> inputs;
    // Beyond this many parts, most are the elements of large arrays, and an even choice of them will do.
    constexpr std::size_t most_parts = 256;
    for (std::size_t i = 0; i < parts_.size(); i += 1 + parts_.size() / most_parts) {
        const Part& part = parts_[i];
        if (part.is_unit) {
            continue;
        }
        for (const double value : part.ends()) {
            std::vector<ir::Word>& input = inputs.emplace_back(base.begin(), base.end());
            std::fill_n(&input[part.first], part.width, ir::to_word(part.scalar, value));
        }
    }
    return inputs;
}

std::vector<std::vector<ir::Word>> Domain::common_ends() const {
    std::vector<std::vector<ir::Word>> inputs;
    for (const double value : parts_[0].ends()) {
        std::vector<ir::Word>& input = inputs.emplace_back();
        for (const Part& part : parts_) {
            input.insert(input.end(), part.width, ir::to_word(part.scalar, part.nearest(value)));
        }
    }
    return inputs;
}

std::vector<ir::Word> Domain::vary(std::span<const ir::Word> input, std::array<double, 2> sides, Random& random) const {
    enum class Move { Anywhere, ToEdge, ToSide, ByDifference, Nudge, Count };
    // A nudge is as likely to be of each size, down to the last bit of a float.
    constexpr double finest_nudge_exponent = -24;

    std::vector<ir::Word> varied(input.begin(), input.end());
    const Part& part = parts_[random.below(parts_.size())];
    if (part.is_unit) {
        std::vector<double> values(scalars_.size());
        draw_part(part, random.below(edge_period), random, values);
        for (std::size_t i = part.first; i < part.first + part.width; ++i) {
            varied[i] = ir::to_word(part.scalar, values[i]);
        }
        return varied;
    }
    ir::Word& word = varied[part.first + random.below(part.width)];
    double value = ir::to_number(part.scalar, word);
    const double sign = random.chance(0.5) ? 1 : -1;
    switch (static_cast<Move>(random.below(static_cast<std::size_t>(Move::Count)))) {
    case Move::Anywhere: value = part.uniform(random); break;
    case Move::ToEdge: value = part.edge(random.below(edge_kinds)); break;
    case Move::ToSide: value = sides[random.below(2)]; break;
    case Move::ByDifference:
        value += sign * (sides[0] - sides[1]) * (random.chance(0.5) ? 1 : random.between(0, 2));
        break;
    default: value += sign * (part.hi - part.lo) * std::exp2(random.between(finest_nudge_exponent, 0));
    }
    word = std::isfinite(value) ? ir::to_word(part.scalar, part.nearest(value)) : word;
    return varied;
}

std::vector<ir::Word> Domain::along(std::span<const ir::Word> from, std::span<const ir::Word> to, double share) const {
    std::vector<ir::Word> between(from.begin(), from.end());
    for (const Part& part : parts_) {
        for (std::size_t i = part.first; !part.is_unit && i < part.first + part.width; ++i) {
            const double value =
                std::lerp(ir::to_number(part.scalar, from[i]), ir::to_number(part.scalar, to[i]), share);
            if (from[i] != to[i] && std::isfinite(value)) {
                between[i] = ir::to_word(part.scalar,
                                         part.nearest(part.scalar == ir::Scalar::Float ? value : std::round(value)));
            }
        }
    }
    return between;
}

std::vector<ir::Word> Domain::shrink(std::span<const ir::Word> input,
                                     const std::function<bool(std::span<const ir::Word>)>& fails) const {
    std::vector<ir::Word> best(input.begin(), input.end());
    std::size_t attempts = 0;
    const auto settles_for = [&](std::vector<ir::Word> candidate) {
        const bool is_kept = candidate == best || (++attempts <= max_shrink_attempts && fails(candidate));
        if (is_kept) {
            best = std::move(candidate);
        }
        return is_kept;
    };
    for (const Part& part : parts_) {
        for (std::size_t i = part.first; i < part.first + part.width; ++i) {
            std::vector<ir::Word> candidate = best;
            if (part.is_unit) {
                std::fill_n(&candidate[part.first], part.width, 0);
                candidate[i] = ir::to_word(Scalar::Float, 1);
                if (settles_for(candidate)) {
                    break;
                }
                continue;
            }
            const double value = ir::to_number(part.scalar, best[i]);
            // Adding 0 turns -0 into 0. The candidates run from the simplest to the nearest.
            const auto rounded = [&](double steps) { return std::round(value * steps) / steps + 0.0; };
            for (const double simple : {0.0, 1.0, -1.0, rounded(1e-3), rounded(0.1), rounded(1), rounded(2),
                                        rounded(10), rounded(100), rounded(1e4)}) {
                candidate[i] = ir::to_word(part.scalar, part.nearest(simple));
                if (settles_for(candidate)) {
                    break;
                }
            }
        }
    }
    return best;
}

double Domain::magnitude() const {
    double largest = 0;
    for (const Part& part : parts_) {
        if (part.scalar == Scalar::Float) {
            largest = std::max({largest, -part.lo, part.hi});
        }
    }
    return largest;
}

} // namespace vfxgen::error_model
