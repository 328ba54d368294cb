#include "vfxgen/draw/images.hpp"

#include "vfxgen/draw/scenes/textures.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>

namespace vfxgen::draw {
namespace {

using pictures::Picture;
using pictures::Slices;

Picture read_picture(const std::string& name, bool decodes) {
    std::optional<Picture> built_in = scenes::built_in_texture(name);
    Picture picture = built_in ? std::move(*built_in) : pictures::read_texture(name);
    if (decodes && !picture.is_linear) {
        pictures::decode_srgb(picture.pixels);
    }
    return picture;
}

Slices read_cube(const std::string& given, bool decodes) {
    const std::vector<std::string> names = split(given, ',');
    if (names.size() != pictures::cube_faces) {
        return pictures::cut_cube(read_picture(given, decodes), given);
    }
    Slices faces;
    for (const std::string& name : names) {
        faces.push_back(read_picture(std::string(trim(name)), decodes));
    }
    return pictures::join_cube(faces, given);
}

Slices read_sheet(const std::string& given, bool decodes) {
    const std::size_t at = given.rfind('@');
    const std::optional<pictures::Grid> grid =
        at != std::string::npos ? pictures::read_grid(given.substr(at + 1)) : std::nullopt;
    const std::string name = grid ? given.substr(0, at) : given;
    const Picture sheet = read_picture(name, decodes);
    return pictures::cut_sheet(sheet, grid ? *grid : pictures::guess_grid(sheet, name), name);
}

std::vector<gpu::Texel> joined(Slices& slices) {
    std::vector<gpu::Texel> texels = std::move(slices[0].pixels);
    for (const Picture& slice : std::span(slices).subspan(1)) {
        texels.insert(texels.end(), slice.pixels.begin(), slice.pixels.end());
    }
    return texels;
}

std::uint32_t longest_side(const gpu::Image& image, std::size_t level) {
    const gpu::Extent size = image.size_at(level);
    return std::max({size.width, size.height, image.shape == ir::TextureShape::Volume ? size.depth : 1});
}

} // namespace

Slices read_slices(const std::string& given, ir::TextureShape shape, bool decodes) {
    if (std::optional<Slices> built_in = scenes::built_in_slices(given, shape)) {
        for (Picture& slice : *built_in) {
            if (decodes && !slice.is_linear) {
                pictures::decode_srgb(slice.pixels);
            }
        }
        return std::move(*built_in);
    }
    switch (shape) {
    case ir::TextureShape::Cube: return read_cube(given, decodes);
    case ir::TextureShape::Volume:
    case ir::TextureShape::Array: return read_sheet(given, decodes);
    case ir::TextureShape::Flat: break;
    }
    Slices only;
    only.push_back(read_picture(given, decodes));
    return only;
}

gpu::Image make_image(Slices slices, ir::TextureShape shape) {
    gpu::Image image{shape, {slices[0].width, slices[0].height, static_cast<std::uint32_t>(slices.size())}};
    while (longest_side(image, image.levels.size()) > 1) {
        Slices next;
        if (shape == ir::TextureShape::Volume) {
            next = pictures::halve_volume(slices);
        } else {
            std::ranges::transform(slices, std::back_inserter(next), pictures::halved);
        }
        image.levels.push_back(joined(slices));
        slices = std::move(next);
    }
    image.levels.push_back(joined(slices));
    return image;
}

gpu::Image levels_from(const gpu::Image& image, std::size_t first, bool keeps_chain) {
    const auto start = image.levels.begin() + static_cast<std::ptrdiff_t>(first);
    return {image.shape, image.size_at(first), {start, keeps_chain ? image.levels.end() : start + 1}};
}

std::size_t first_level_within(const gpu::Image& image, std::uint32_t side) {
    std::size_t level = 0;
    while (longest_side(image, level) > side) {
        ++level;
    }
    return level;
}

} // namespace vfxgen::draw
