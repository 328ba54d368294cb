#include "vfxgen/draw/scenes/textures.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <bit>

namespace vfxgen::scenes {
namespace {

/// Of one channel over a rectangle of texels.
float texel_mean(const Picture& picture, std::size_t channel, std::size_t left, std::size_t bottom, std::size_t width,
                 std::size_t height) {
    double sum = 0;
    for (std::size_t i = 0; i < width * height; ++i) {
        sum += picture.pixels[(bottom + i / width) * picture.width + left + i % width][channel];
    }
    return static_cast<float>(sum / static_cast<double>(width * height));
}

} // namespace

TEST_CASE("built-in textures are in range, coloured where clear, and the same each time") {
    const std::string name = GENERATE(from_range(texture_names()));
    CAPTURE(name);
    const Picture texture = built_in_texture(name).value();
    if (name.starts_with("flag_")) {
        CHECK((texture.is_linear && texture.height == 32));
        return;
    }
    CHECK((std::has_single_bit(texture.width) && texture.width >= 128 && texture.width <= 512));
    REQUIRE(texture.pixels.size() == std::size_t{texture.width} * texture.width);
    CHECK(std::ranges::all_of(texture.pixels, [](const Float4& texel) {
        const auto in_range = [](float value) { return value >= 0 && value <= 1; };
        return in_range(texel[0]) && in_range(texel[1]) && in_range(texel[2]) && in_range(texel[3]) &&
               texel[0] + texel[1] + texel[2] > 0.2F;
    }));
    CHECK((texture.pixels == built_in_texture(name)->pixels));
}

TEST_CASE("textures lie as their names promise") {
    CHECK(texture_names().front() == "dot");
    CHECK_FALSE(built_in_texture("dot.png"));
    const Picture spark = built_in_texture("spark").value();
    CHECK(texel_mean(spark, 3, 0, 0, 64, 128) > 2 * texel_mean(spark, 3, 64, 0, 64, 128));
    const Picture grass = built_in_texture("grass").value();
    CHECK(texel_mean(grass, 3, 0, 0, 256, 1) > 0.1F);
    CHECK(texel_mean(grass, 3, 0, 255, 256, 1) == 0);
}

TEST_CASE("flipbook frames have clear borders and outward normals, and thin out from the top left") {
    const Picture sheet = built_in_texture("smoke_flipbook").value();
    const Picture normals = built_in_texture("smoke_normals").value();
    CHECK(texel_mean(sheet, 0, 0, 0, 512, 512) == Approx(0.5).margin(0.04));
    float previous = 1.01F;
    for (std::size_t frame = 0; frame < 16; ++frame) {
        const std::size_t x = frame % 4 * 128;
        const std::size_t y = (3 - frame / 4) * 128;
        for (const std::size_t edge : {0U, 126U}) {
            CHECK(texel_mean(sheet, 3, x + edge, y, 2, 128) == 0);
            CHECK(texel_mean(sheet, 3, x, y + edge, 128, 2) == 0);
        }
        CHECK(texel_mean(normals, 0, x + 64, y, 64, 128) > 0.55F);
        CHECK(texel_mean(normals, 1, x, y + 64, 128, 64) > 0.55F);
        const float core = texel_mean(sheet, 3, x + 40, y + 40, 48, 48);
        CHECK(core < previous);
        previous = core;
    }
}

} // namespace vfxgen::scenes
