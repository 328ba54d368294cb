// The texels of a texture, in the form that every API is given.
#pragma once

#include "vfxgen/ir/type.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace vfxgen::gpu {

using Texel = std::array<float, 4>;

struct Extent {
    std::uint32_t width = 1;
    std::uint32_t height = 1;
    std::uint32_t depth = 1; ///< Or the layers, or the faces: +X, -X, +Y, -Y, +Z and -Z.

    std::size_t texels() const { return std::size_t{width} * height * depth; }
};

struct Image {
    ir::TextureShape shape = ir::TextureShape::Flat;
    Extent size{};
    std::vector<std::vector<Texel>> levels{}; ///< Each slice after slice, and row after row.

    Extent size_at(std::size_t level) const {
        const auto halved = [&](std::uint32_t side) { return std::max(side >> level, 1U); };
        return {halved(size.width), halved(size.height),
                shape == ir::TextureShape::Volume ? halved(size.depth) : size.depth};
    }
};

} // namespace vfxgen::gpu
