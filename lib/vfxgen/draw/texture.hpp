#pragma once

#include "vfxgen/assets/pictures/picture.hpp"
#include "vfxgen/ir/resource.hpp"

#include <memory>

namespace vfxgen::draw {

using Color = std::array<double, 4>;

/// How a value changes from one pixel to the next.
struct Slope {
    double dx = 0;
    double dy = 0;
};

/// A picture with its sampler, filtered by Vulkan's ideal formulas.
struct Texture {
    std::shared_ptr<const std::vector<pictures::Picture>> levels{};
    ir::Sampler sampler{};

    double level_for(Slope u, Slope v) const;
    /// `shift` moves the position by that many texels of each level.
    Color sample(double u, double v, double level, std::array<double, 2> shift = {}) const;
};

} // namespace vfxgen::draw
