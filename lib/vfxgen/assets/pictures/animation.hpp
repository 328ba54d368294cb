#pragma once

#include "vfxgen/assets/pictures/picture.hpp"

namespace vfxgen::pictures {

/// Frames of one size.
struct Animation {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::vector<unsigned char>> frames{}; ///< As `rgb_bytes` gives them.
    float seconds_each = 0;

    void add(const Picture& frame);
};

/// It loops. All frames share one palette, so that what stands still does not flicker.
std::string encode_gif(const Animation& animation);

} // namespace vfxgen::pictures
