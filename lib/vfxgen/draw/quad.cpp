#include "vfxgen/draw/quad.hpp"

#include <cmath>

namespace vfxgen::draw {

void Quad::settle(const std::function<void(unsigned lane)>& run) {
    constexpr int max_passes = 8;
    const auto changes = [&](unsigned lane) {
        lane_ = lane;
        next_ = 0;
        has_changed_ = false;
        run(lane);
        return has_changed_;
    };
    is_settling_ = true;
    changes(3);
    // Another pass is needed only where one derivative feeds the next.
    for (int pass = 0; pass < max_passes; ++pass) {
        for (const unsigned lane : {2U, 1U, 0U}) {
            changes(lane);
        }
        if (!changes(3)) {
            break;
        }
    }
    is_settling_ = false;
}

void Quad::replay() {
    lane_ = 0;
    next_ = 0;
}

Slope Quad::differentiate(double value, bool other_row, bool other_column) {
    if (next_ == values_.size()) {
        values_.push_back({value, value, value, value});
    }
    std::array<double, 4>& block = values_[next_++];
    if (is_settling_ && block[lane_] != value && !std::isnan(value)) {
        block[lane_] = value;
        has_changed_ = true;
    }
    const unsigned row = (lane_ & 2U) ^ (other_row ? 2U : 0U);
    const unsigned column = (lane_ & 1U) ^ (other_column ? 1U : 0U);
    return {toward_x_ * (block[row + 1] - block[row]), toward_y_ * (block[column + 2] - block[column])};
}

} // namespace vfxgen::draw
