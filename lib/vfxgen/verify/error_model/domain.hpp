#pragma once

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/random.hpp"

#include <functional>
#include <span>

namespace vfxgen::error_model {

/// The inputs that the markers of a record allow.
class Domain {
public:
    Domain(const ir::Module& module, const ir::Record& record);

    /// One sample in this many is an edge case, which leaves most to measure how often a threshold is met.
    static constexpr std::size_t edge_period = 8;

    /// Edge samples hold ends of ranges, zeros, axes and equal vectors. The others are uniform.
    static bool is_edge(std::size_t sample) { return sample % edge_period == 0; }

    std::vector<ir::Word> draw(std::size_t count, Random random) const;
    /// Each sample is as likely to be an edge as not. Floats with no range are often positive, and may reach 2.
    std::vector<ir::Word> draw_wild(std::size_t count, Random random) const;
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
    };

    void add(const ir::Module& module, const ir::Entity& marked, ir::Type type);
    std::vector<double> draw_sample(std::size_t sample, Random& random) const;
    void draw_part(const Part& part, std::size_t sample, Random& random, std::span<double> values) const;

    std::vector<Part> parts_;
    std::vector<ir::Scalar> scalars_;
};

} // namespace vfxgen::error_model
