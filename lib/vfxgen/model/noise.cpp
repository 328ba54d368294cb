#include "vfxgen/model/noise.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace vfxgen::model {

double ulp(double x) {
    constexpr std::uint64_t exponent_bits = 0x7ffULL << 52U;
    return std::max(std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) & exponent_bits), 0x1p-126) * 0x1p-23;
}

double Noise::draw() {
    if (trial_ < 2) {
        return trial_ < 0 ? 0 : trial_ == 0 ? 1 : -1;
    }
    return std::clamp(random_.between(-2, 2), -1.0, 1.0);
}

double Noise::round(double x) {
    if (trial_ == exact || !(std::fabs(x) <= 0x1.fffffep127)) {
        return x;
    }
    const auto nearest = static_cast<float>(x);
    if (!errs()) {
        return nearest;
    }
    if (std::fabs(x) < 0x1p-126 && x != 0 && draw() > 0) {
        return 0;
    }
    if (nearest == x || nearest == 0 || (draw() > 0) == (nearest > x)) {
        return nearest;
    }
    const auto bits = std::bit_cast<std::uint32_t>(nearest);
    return std::bit_cast<float>(std::fabs(nearest) > std::fabs(x) ? bits - 1 : bits + 1);
}

double Noise::approximate(double x, const ir::Accuracy& accuracy, double argument) {
    if (!errs() || !std::isfinite(x)) {
        return round(x);
    }
    const double relative = x == 0 ? 0 : (accuracy.ulps + accuracy.ulps_per_argument * std::fabs(argument)) * ulp(x);
    const double moved = x + draw() * std::max(relative, accuracy.absolute);
    return std::fabs(moved) < 0x1p-126 || std::fabs(moved) > 0x1.fffffep127 ? round(moved) : static_cast<float>(moved);
}

} // namespace vfxgen::model
