#pragma once

#include "vfxgen/scene/picture.hpp"

#include <memory>

namespace vfxgen::render {

using Color = std::array<double, 4>;

/// How a value changes from one pixel to the next.
struct Slope {
    double dx = 0;
    double dy = 0;
};

/// A picture with its sampler, filtered by Vulkan's ideal formulas.
struct Texture {
    std::shared_ptr<const std::vector<scene::Picture>> levels{};
    bool clamps = false;
    bool is_nearest = false;

    double level_for(Slope u, Slope v) const;
    /// `shift` moves the position by that many texels of each level.
    Color sample(double u, double v, double level, std::array<double, 2> shift = {}) const;
};

} // namespace vfxgen::render
