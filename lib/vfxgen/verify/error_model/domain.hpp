#pragma once

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/random.hpp"

#include <array>
#include <functional>
#include <span>

namespace vfxgen::error_model {

/// The inputs that the markers of a record allow.
class Domain {
public:
    Domain(const ir::Module& module, const ir::Record& record);

    /// One sample in this many is an edge case, which leaves most to measure how often a threshold is met.
    static constexpr std::size_t edge_period = 8;

    /// Those before it have the same kind of value everywhere.
    static constexpr std::size_t first_mixed_edge = 64;

    /// Edge samples hold ends of ranges, zeros, axes and equal vectors. The others are uniform.
    static bool is_edge(std::size_t sample) { return sample % edge_period == 0; }

    std::vector<ir::Word> draw(std::size_t count, Random random) const;
    /// Each sample is as likely to be an edge as not. Floats with no range are often positive, and may reach 2.
    std::vector<ir::Word> draw_wild(std::size_t count, Random random) const;
    /// For each number, enum and toggle, `base` with that one at each end of its range, or at each of its values.
    std::vector<std::vector<ir::Word>> ends(std::span<const ir::Word> base) const;
    /// For a record of one value: all of its numbers at each end, or at each value of its enum.
    std::vector<std::vector<ir::Word>> common_ends() const;
    /// `input` with one number changed. It may become one of `sides`, or move by their difference.
    std::vector<ir::Word> vary(std::span<const ir::Word> input, std::array<double, 2> sides, Random& random) const;
    /// The input at that share of the way from one to the other, or beyond. Unit vectors stay as in `from`.
    std::vector<ir::Word> along(std::span<const ir::Word> from, std::span<const ir::Word> to, double share) const;

    /// The simplest input that it finds for which `fails` still holds.
    std::vector<ir::Word> shrink(std::span<const ir::Word> input,
                                 const std::function<bool(std::span<const ir::Word>)>& fails) const;
    /// The size of the largest float.
    double magnitude() const;

private:
    /// A scalar, a vector or a row.
    struct Part {
        ir::Scalar scalar;
        std::size_t first;
        std::size_t width;
        double lo;
        double hi;
        bool is_unit;
        std::vector<double> choices; ///< Of an enum.
        bool is_free = false;        ///< Floats that no marker limits.

        double nearest(double number) const;
        double uniform(Random& random) const;
        double edge(std::size_t which) const;
        std::vector<double> ends() const { return choices.empty() ? std::vector{lo, hi} : choices; }
    };

    void add(const ir::Module& module, const ir::Entity& marked, ir::Type type);
    std::vector<double> draw_sample(std::size_t sample, Random& random) const;
    void draw_part(const Part& part, std::size_t sample, Random& random, std::span<double> values) const;

    std::vector<Part> parts_;
    std::vector<ir::Scalar> scalars_;
};

} // namespace vfxgen::error_model
