#include "vfxgen/assets/pictures/picture.hpp"

#include "vfxgen/support/error.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <cmath>

namespace vfxgen::pictures {
namespace {

/// How much of texel `from` lies under texel `to` of the smaller level. An odd side shares its middle texels.
float overlap(std::uint32_t from, std::uint32_t from_side, std::uint32_t to, std::uint32_t to_side) {
    const std::uint64_t start = std::max(std::uint64_t{from} * to_side, std::uint64_t{to} * from_side);
    const std::uint64_t end = std::min(std::uint64_t{from + 1} * to_side, std::uint64_t{to + 1} * from_side);
    return static_cast<float>(end - start) / static_cast<float>(from_side);
}

Picture halved(const Picture& top) {
    const std::uint32_t width = std::max(top.width / 2, 1U);
    const std::uint32_t height = std::max(top.height / 2, 1U);
    return paint(width, height, [&](std::uint32_t x, std::uint32_t y) {
        Float4 sum{};
        for (std::uint32_t j = 2 * y; j < std::min(2 * y + 2 + top.height % 2, top.height); ++j) {
            for (std::uint32_t i = 2 * x; i < std::min(2 * x + 2 + top.width % 2, top.width); ++i) {
                const float weight = overlap(i, top.width, x, width) * overlap(j, top.height, y, height);
                const Float4& texel = top.pixels[std::size_t{j} * top.width + i];
                for (std::size_t channel = 0; channel < sum.size(); ++channel) {
                    sum[channel] += weight * texel[channel];
                }
            }
        }
        return sum;
    });
}

} // namespace

std::string encode_png(const Picture& frame) {
    std::vector<unsigned char> bytes;
    bytes.reserve(3 * frame.pixels.size());
    for (const Float4& pixel : frame.pixels) {
        const bool broken = std::ranges::any_of(pixel, [](float value) { return std::isnan(value); });
        for (const float value : broken ? Float3{1, 0, 1} : Float3{pixel[0], pixel[1], pixel[2]}) {
            bytes.push_back(static_cast<unsigned char>(std::lround(std::clamp(value, 0.0F, 1.0F) * 255)));
        }
    }
    std::string png;
    const auto append = [](void* text, void* data, int size) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(data), static_cast<std::size_t>(size));
    };
    if (bytes.empty() || stbi_write_png_to_func(append, &png, static_cast<int>(frame.width),
                                                static_cast<int>(frame.height), 3, bytes.data(), 0) == 0) {
        fail(ExitStatus::BadInput, "cannot make a PNG of {}x{} pixels", frame.width, frame.height);
    }
    return png;
}

std::vector<Picture> mip_chain(Picture top) {
    std::vector<Picture> levels;
    levels.push_back(std::move(top));
    while (levels.back().width > 1 || levels.back().height > 1) {
        levels.push_back(halved(levels.back()));
    }
    return levels;
}

} // namespace vfxgen::pictures
