#include "support/sandbox.hpp"
#include "vfxgen/assets/pictures/slices.hpp"

#include <catch2/catch.hpp>
#include <stb_image_write.h>
#include <tinyexr.h>

namespace testing::float_files {
namespace {

using namespace vfxgen::pictures;

constexpr int width = 16;
constexpr int height = 8;

/// The top row is 40, and the others are 0.25.
std::string saved(const Sandbox& box, const std::string& name, float top = 40) {
    std::vector<float> texels(std::size_t{4} * width * height, 0.25F);
    std::fill_n(texels.begin(), 4 * width, top);
    std::string path = (box.path() / name).string();
    if (name.ends_with(".hdr")) {
        REQUIRE(stbi_write_hdr(path.c_str(), width, height, 4, texels.data()) != 0);
    } else {
        REQUIRE(SaveEXR(texels.data(), width, height, 4, name == "half.exr" ? 1 : 0, path.c_str(), nullptr) == 0);
    }
    return path;
}

TEST_CASE("HDR and EXR files keep their bright values, and a short one is refused") {
    const std::string name = GENERATE("sky é.hdr", "half.exr", "float.exr");
    const Sandbox box;
    const std::string path = saved(box, name);
    const Picture picture = read_texture(path);
    REQUIRE((picture.width == width && picture.height == height && picture.is_linear));
    CHECK(picture.pixels.back()[0] == Approx(40).epsilon(0.01));
    CHECK(picture.pixels.front()[2] == Approx(0.25).epsilon(0.01));

    const std::string whole = box.read(name);
    for (std::size_t size = 12; size < whole.size(); size += 7) {
        box.write(name, whole.substr(0, size));
        CHECK_THROWS_WITH(read_texture(path), Catch::Contains(name + ": error: "));
    }
}

TEST_CASE("an infinite texel is refused at its place") {
    const Sandbox box;
    CHECK_THROWS_WITH(read_texture(saved(box, "float.exr", HUGE_VALF)),
                      Catch::Contains("the pixel at (0, 0) is infinite"));
}

TEST_CASE("a panorama has +Z in its middle and +X to the right, and a volume halves in depth") {
    const Slices cube =
        cut_cube(paint(64, 32,
                       [](std::uint32_t x, std::uint32_t y) {
                           return Float4{(static_cast<float>(x) + 0.5F) / 64, static_cast<float>(y) / 31, 0, 1};
                       }),
                 "");
    const auto middle = [&](std::size_t face) { return shrunk(cube[face], 1, 1).pixels[0]; };
    CHECK(middle(4)[0] == Approx(0.5).margin(0.01));
    CHECK(middle(0)[0] == Approx(0.75).margin(0.01));
    CHECK(middle(2)[1] > 0.8F);

    Slices volume;
    for (const float value : {0.0F, 3.0F, 9.0F}) {
        volume.push_back({2, 2, std::vector<Float4>(4, {value, 0, 0, 1})});
    }
    REQUIRE(halve_volume(volume).size() == 1);
    CHECK(halve_volume(volume)[0].pixels[0][0] == Approx(4));
}

} // namespace
} // namespace testing::float_files
