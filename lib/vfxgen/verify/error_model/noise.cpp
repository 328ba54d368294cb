#include "vfxgen/verify/error_model/noise.hpp"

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

double Noise::approximate(double x, const ir::Accuracy& accuracy, double argument) {
    if (!errs() || !std::isfinite(x)) {
        return round(x);
    }
    const double relative = x == 0 ? 0 : (accuracy.ulps + accuracy.ulps_per_argument * std::fabs(argument)) * ulp(x);
    const double moved = x + draw() * std::max(relative, accuracy.absolute);
    return std::fabs(moved) < least_normal_float || std::fabs(moved) > largest_float ? round(moved)
                                                                                     : static_cast<float>(moved);
}

} // namespace vfxgen::error_model
