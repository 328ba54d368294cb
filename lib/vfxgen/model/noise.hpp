#pragma once

#include "vfxgen/ir/ops.hpp"
#include "vfxgen/support/random.hpp"

namespace vfxgen::model {

/// From 0 up, one imaginary GPU that uses the error that the APIs allow. The first two always err up and down.
using Trial = int;
/// Doubles throughout.
inline constexpr Trial exact = -2;
/// Every result is the nearest float.
inline constexpr Trial nominal = -1;

/// The distance from |x| to the next float above it.
double ulp(double x);

/// The errors of one trial.
class Noise {
public:
    Noise(Trial trial, std::uint64_t seed) : trial_(trial), random_(seed * 1024 + static_cast<std::uint64_t>(trial)) {}

    Trial trial() const { return trial_; }
    bool errs() const { return trial_ >= 0; }

    /// In [-1, 1], often at an end. It is 0 unless the trial errs.
    double draw();
    /// Whether to take a liberty that some GPUs take.
    bool sometimes() { return trial_ >= 2 && random_.bits() % 3 == 0; }

    /// Either float beside x, or x if it is one. A denormal may become 0.
    double round(double x);
    /// A float within the accuracy of x, which is a function's value at `argument`.
    double approximate(double x, const ir::Accuracy& accuracy, double argument = 0);

private:
    Trial trial_;
    Random random_;
};

} // namespace vfxgen::model
