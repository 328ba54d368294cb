#include "support/stages.hpp"
#include "vfxgen/support/files.hpp"

#include <catch2/catch.hpp>

namespace testing::rendering {
namespace {

TEST_CASE("every target draws the same smoke, and each setting changes it", "[stages][gpu]") {
    const auto smoke = [](const char* target, vfxgen::draw::Settings settings) {
        settings.size = {48, 32};
        return draw(project_file("examples/flipbook.vfx.hpp"), target, std::move(settings));
    };
    const vfxgen::pictures::Picture source = smoke("source", {});
    for (const char* target : {"hlsl", "msl", "es300"}) {
        CHECK(count_differences(source, smoke(target, {}), 0.05F) == 0);
    }
    CHECK(count_differences(source, smoke("glsl", {.assignments = {"tint=#ff0000"}})) > 100);
    CHECK(count_differences(source, smoke("glsl", {.texture = "checker"})) > 100);
    CHECK(count_differences(source, smoke("glsl", {.time = 1.5F})) > 50);
}

TEST_CASE("render writes a PNG, reads one as a texture, and sweeps a parameter", "[stages][gpu]") {
    const Sandbox box;
    box.must(
        R"(cp "$PROJECT/examples/stretch.vfx.hpp" é.vfx.hpp && vfxgen render é.vfx.hpp -o 'a b.png' --size 40x30)");
    CHECK(vfxgen::pictures::read_texture(box.path() / "a b.png").width == 40);
    box.must("vfxgen render é.vfx.hpp -o sheet.png --size 40x30 --texture 'a b.png' --sweep length_scale=1:4:2");
    CHECK(vfxgen::pictures::read_texture(box.path() / "sheet.png").width >= 80);
}

TEST_CASE("render refuses a wrong setting and writes nothing", "[stages]") {
    const auto [arguments, message] = GENERATE(table<std::string, std::string>({
        {"--set speed=1", "has no parameter 'speed'; choose from"},
        {"--set brightness", "NAME=VALUE"},
        {"--set brightness=red", "brightness"},
        {"--texture missing.png", "missing.png: error:"},
        {"--scene moon", "there is no scene 'moon'"},
        {"--size 0x4", "--size"},
        {"--sweep brightness=0:1:1000", "2 to 64 frames"},
    }));
    const Sandbox box;
    const Run run = box.run(R"(vfxgen render "$PROJECT/examples/stretch.vfx.hpp" -o a.png )" + arguments);
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Catch::Contains(message));
    CHECK_FALSE(box.exists("a.png"));
}

TEST_CASE("the flipbook effect is under 60 lines", "[stages]") {
    CHECK(std::ranges::count(vfxgen::read_text(project_file("examples/flipbook.vfx.hpp"), 1U << 16U), '\n') < 60);
}

} // namespace
} // namespace testing::rendering
