#include "vfxgen/verify/error_model/noise.hpp"
#include "vfxgen/ir/precision.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace vfxgen::error_model {

double Noise::round_extreme(double x) {
    if (!(std::fabs(x) <= largest_float)) {
        return x;
    }
    const auto nearest = static_cast<float>(x);
    if (x != 0 && draw() > 0) {
        return 0;
    }
    if (nearest == x || nearest == 0) {
        return nearest;
    }
    const bool rounds_up = draw() > 0;
    const bool is_above = nearest > x;
    return rounds_up == is_above ? nearest : std::nextafter(nearest, is_above ? -1.0F : 1.0F);
}

double Noise::round_to_half(double x) {
    if (!(std::fabs(x) <= ir::largest_half)) {
        return x;
    }
    if (std::fabs(x) < ir::least_normal_half && draw() > 0) {
        return 0;
    }
    const double step = half_ulp(x);
    return (draw() > 0 ? std::ceil(x / step) : std::floor(x / step)) * step;
}

double Noise::approximate(double x, const ir::Accuracy& accuracy, double argument) {
    if (!errs() || !std::isfinite(x)) {
        return round(x);
    }
    // Vulkan allows the inverse tangents thousands of ULP in a float, and five in a half.
    constexpr double most_half_ulps = 5;
    const double ulps = (is_half_ ? std::min(accuracy.ulps, most_half_ulps) : accuracy.ulps) +
                        accuracy.ulps_per_argument * std::fabs(argument);
    const double moved =
        x + draw() * std::max({x == 0 ? 0 : ulps * gap(x), accuracy.relative * std::fabs(x), accuracy.absolute});
    if (is_half_) {
        return std::fabs(moved) < ir::least_normal_half ? round(moved)
                                                        : std::nearbyint(moved / gap(moved)) * gap(moved);
    }
    return std::fabs(moved) < least_normal_float || std::fabs(moved) > largest_float ? round(moved)
                                                                                     : static_cast<float>(moved);
}

} // namespace vfxgen::error_model
