// Projects outside the checkout get vfxgen in each of the ways that docs/cmake.md describes.
#include "support/sandbox.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace {

using Catch::Contains;
using testing::Sandbox;

/// The build tree of the program under test, quoted for the shell.
std::string build_tree() {
    std::filesystem::path folder = VFXGEN_PROGRAM;
    while (folder.has_relative_path() && !std::filesystem::exists(folder / "CMakeCache.txt")) {
        folder = folder.parent_path();
    }
    return vfxgen::shell_quote(folder);
}

void install_and_move(const Sandbox& box) {
    box.must(fmt::format("cmake --install {} --prefix \"$PWD/first\" && mv first 'moved é'", build_tree()));
}

/// One build generates, and a second does nothing.
void expect_regeneration(const Sandbox& box, const std::string& options = "") {
    const std::string build = "cmake --build 'out dir' --parallel 2 " + options;
    CHECK_THAT(box.must(build), Contains("Generating shaders"));
    CHECK_THAT(box.must(build), !Contains("Generating") && !Contains("Building") && !Contains("Linking"));
}

/// Runs a program of examples/consumer under the validation layer, which also checks its barriers, and looks for a
/// fountain that stands the right way up.
void expect_fountain(const Sandbox& box, const std::string& program, std::size_t nozzle_row = 370) {
    CHECK(box.must("VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT "
                   "VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation " +
                   program + " out.ppm")
              .empty());
    const std::string picture = box.read("out.ppm");
    const std::string header = "P6\n800 500\n255\n";
    REQUIRE(picture.starts_with(header));
    REQUIRE(picture.size() == header.size() + 800 * 500 * 3);
    const auto pixel = [&](std::size_t x, std::size_t y, std::size_t channel) {
        return static_cast<unsigned char>(picture[header.size() + (y * 800 + x) * 3 + channel]);
    };
    int sparks = 0;
    for (std::size_t i = 0; i < 800 * 500; ++i) {
        sparks += pixel(i % 800, i / 800, 0) > pixel(i % 800, i / 800, 2) + 60 ? 1 : 0;
    }
    CHECK(sparks > 10'000);
    CHECK(sparks < 100'000);
    CHECK(pixel(400, nozzle_row, 1) > 200); // The nozzle burns white.
    CHECK(pixel(10, 10, 0) < 20);
}

void expect_working_consumer(const Sandbox& box, const std::string& options) {
    box.must("cmake -S game -B 'out dir' " + options);
    expect_regeneration(box);
    expect_fountain(box, "'out dir/fountain'");
    expect_fountain(box, "'out dir/embers'", 400); // Lower down, where nothing falls in front of it.
    box.must("touch game/glow.hpp");
    expect_regeneration(box, "--target fountain_effect");
}

/// A project that uses every argument, after `getting`. Its program prints a result, then an embedded shader.
void write_small_project(const Sandbox& box, const std::string& getting) {
    box.write("my game/CMakeLists.txt", "cmake_minimum_required(VERSION 3.25)\nproject(game CXX)\n" + getting + R"(
enable_testing()
vfxgen_add_library(effects SOURCES fx/scale.vfx.hpp TARGETS cpp,hlsl glsl
  DEFINES "GAIN=1 + 2" "$<$<BOOL:ON>:A=1;B=2>" "$<$<BOOL:OFF>:C>" INCLUDE_DIRECTORIES "my headers"
  OUTPUT_DIRECTORY "my shaders" EMBED VERIFY)
add_executable(game main.cpp)
target_link_libraries(game PRIVATE effects)
set_target_properties(game PROPERTIES CXX_STANDARD 11 RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
target_compile_options(game PRIVATE -Wall -Werror)
)");
    box.write("my game/my headers/bias.hpp", "constexpr float bias = 10;\n");
    box.write("my game/fx/scale.vfx.hpp", "#include <vfx/vfx.hpp>\n#include <bias.hpp>\n"
                                          "/// A \"quote\", a \\n, a caf\u00e9, ?\?! and a */.\n"
                                          "VFX_EXPORT float times(float x) { return x * (GAIN) + A * B + bias; }\n");
    box.write("my game/main.cpp",
              "#include <scale.embed.hpp>\n#include <scale.gen.hpp>\n#include <cstdio>\n"
              "int main() { std::printf(\"%g\\n%s\", scale::times(2), vfx::embedded::scale::hlsl); }\n");
}

void expect_answer(const Sandbox& box, const std::string& answer) {
    CHECK(box.must("'out dir/game'") == answer + "\n" + box.read("out dir/my shaders/scale.hlsl"));
}

std::string configure_error(const Sandbox& box, const std::string& line, const std::string& options = "") {
    box.write("bad/CMakeLists.txt", "cmake_minimum_required(VERSION 3.25)\nproject(bad NONE)\n" + line + "\n");
    const testing::Run run = box.run("cmake -S bad -B bad/out --fresh -DCMAKE_PREFIX_PATH=\"$PWD/moved é\" " + options);
    CHECK(run.status != 0);
    return run.err;
}

} // namespace

TEST_CASE("the consumer builds from an install that was moved", "[package]") {
    const Sandbox box;
    install_and_move(box);
    CHECK(box.run("grep -rlF -e \"$PROJECT\" -e \"$PWD\" 'moved é/share/cmake'").out.empty());
    box.must("cp -r 'moved é/share/doc/vfxgen/examples/consumer' game");
    expect_working_consumer(box, "-G Ninja -DCMAKE_PREFIX_PATH=\"$PWD/moved é\"");
    CHECK_THAT(box.must("ctest --test-dir 'out dir'"), Contains("0 tests failed out of 2"));

    // The moved program reads the precompiled headers beside it, and works without them.
    const std::string gen = "'moved é/bin/vfxgen' gen game/fountain.vfx.hpp --targets cpp -o again";
    box.must("for f in 'moved é'/lib/vfxgen/*.pch; do echo broken > \"$f\"; done");
    CHECK(box.run(gen).status != 0);
    box.must("rm 'moved é'/lib/vfxgen/*.pch && " + gen);

    box.write("moved é/lib/vfxgen/other.txt", "kept");
    box.must("'moved é/bin/vfxgen' precompile && " + gen);
    CHECK(box.exists("moved é/lib/vfxgen/other.txt"));
}

TEST_CASE("the consumer builds from the unpacked Debian package", "[package]") {
    const Sandbox box;
    box.must(fmt::format("cpack --config {}/CPackConfig.cmake -B packed && dpkg-deb -x packed/vfxgen_*.deb root",
                         build_tree()));
    CHECK_THAT(box.must("dpkg-deb -f packed/*.deb Depends"), Contains("libclang-cpp19") && Contains("libllvm19") &&
                                                                 Contains("libassimp") && Contains("libvulkan1") &&
                                                                 !Contains("-dev"));
    CHECK_THAT(box.must("dpkg-deb -f packed/*.deb Recommends"), Contains("mesa-vulkan-drivers"));
    box.must("ls root/usr/lib/vfxgen/kernels-*.pch && cp -r \"$PROJECT/examples/consumer\" game");
    expect_working_consumer(box, "-G 'Unix Makefiles' -DCMAKE_PREFIX_PATH=\"$PWD/root/usr\"");
}

TEST_CASE("vfxgen_add_library keeps its output current with each generator", "[package]") {
    const std::string generator = GENERATE("Ninja", "Unix Makefiles", "Ninja Multi-Config");
    CAPTURE(generator);
    const Sandbox box;
    install_and_move(box);
    write_small_project(box, "find_package(vfxgen REQUIRED)");
    box.must(fmt::format("cmake -S 'my game' -B 'out dir' -G '{}' -DCMAKE_PREFIX_PATH=\"$PWD/moved é\"", generator));
    expect_regeneration(box);
    expect_answer(box, "18");
    CHECK_FALSE(box.exists("out dir/my shaders/scale.metal"));
    CHECK_THAT(box.must("ldd 'out dir/game'"), !Contains("LLVM") && !Contains("vulkan"));

    box.edit("my game/my headers/bias.hpp", "10", "20");
    expect_regeneration(box);
    expect_answer(box, "28");

    for (const std::string name : {"scale.glsl", "scale.embed.hpp"}) {
        box.must("rm 'out dir/my shaders/" + name + "' && cmake --build 'out dir' --target effects");
        CHECK(box.exists("out dir/my shaders/" + name));
    }

    // A header that is no longer included may go.
    box.edit("my game/fx/scale.vfx.hpp", "#include <bias.hpp>", "constexpr float bias = 30;");
    box.must("rm 'my game/my headers/bias.hpp'");
    expect_regeneration(box);
    expect_answer(box, "38");

    box.edit("my game/fx/scale.vfx.hpp", "30", "oops");
    const testing::Run broken = box.run("cmake --build 'out dir'");
    CHECK(broken.status != 0);
    CHECK_THAT(broken.out + broken.err, Contains("scale.vfx.hpp:2:24: error:"));
}

TEST_CASE("a cross build runs the host's vfxgen and compiles none of its own", "[package]") {
    const Sandbox box;
    write_small_project(box, "add_subdirectory(\"$ENV{PROJECT}\" vfxgen)");
    // Naming the system makes it a cross build. The emulator would fail any attempt to run vfxgen through it.
    box.must(
        "cmake -S 'my game' -B 'out dir' -G Ninja -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_CROSSCOMPILING_EMULATOR=false");
    CHECK_THAT(box.read("out dir/CMakeCache.txt"), !Contains("LLVM_DIR") && !Contains("CPACK_SOURCE"));
    expect_regeneration(box);
    expect_answer(box, "18");

    const std::string verify = "ctest --test-dir 'out dir' --output-on-failure --no-tests=error";
    box.must(verify);
    box.edit("out dir/my shaders/scale.glsl", "10.0", "11.0");
    CHECK(box.run(verify).status != 0);

    box.must("cmake --install 'out dir' --prefix installed");
    CHECK_FALSE(box.exists("installed"));
}

TEST_CASE("the CMake package explains mistakes", "[package]") {
    const Sandbox box;
    install_and_move(box);
    const std::string find = "find_package(vfxgen REQUIRED)\n";
    CHECK_THAT(configure_error(box, find + "vfxgen_add_library(fx EMBED)"), Contains("needs SOURCES"));
    CHECK_THAT(configure_error(box, find + "vfxgen_add_library(fx a.vfx.hpp)"), Contains("does not know: a.vfx.hpp"));
    CHECK_THAT(configure_error(box, find + "vfxgen_add_library(fx SOURCES a.vfx.hpp OUTPUT_DIRECTORY $<CONFIG>)"),
               Contains("no generator expression"));
    CHECK_THAT(configure_error(box, find, "-DVFXGEN_EXECUTABLE=/bin/true"), Contains("Set VFXGEN_EXECUTABLE to"));
    CHECK_THAT(configure_error(box, "find_package(vfxgen 99 REQUIRED)"), Contains("requested version \"99\""));
}

TEST_CASE("gen --check covers the embedded shaders", "[package]") {
    const Sandbox box;
    const std::string gen = "vfxgen gen \"$PROJECT/examples/consumer/fountain.vfx.hpp\" -o out --targets spv --embed";
    box.must(gen + " && " + gen + " --check");
    box.edit("out/fountain.embed.hpp", "0x07230203", "0x07230204");
    const testing::Run stale = box.run(gen + " --check");
    CHECK(stale.status == 1);
    CHECK_THAT(stale.err, Contains("fountain.embed.hpp: error: out of date"));
}

// It compiles all of vfxgen, so it is hidden from a plain run of this program. CTest runs it.
TEST_CASE("the consumer builds through FetchContent", "[.][fetch]") {
    const Sandbox box;
    box.must(
        "mkdir upstream && (cd \"$PROJECT\" && cp -r CMakeLists.txt cmake lib templates tools \"$OLDPWD/upstream\")"
        " && cd upstream && git init -q -b main && git add -A"
        " && git -c user.name=Test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Sources");
    box.must("cp -r \"$PROJECT/examples/consumer\" game");
    box.edit("game/CMakeLists.txt", "if(NOT TARGET",
             fmt::format(R"(include(FetchContent)
FetchContent_Declare(vfxgen GIT_REPOSITORY "file://{}/upstream" GIT_TAG main UPDATE_DISCONNECTED ON)
FetchContent_MakeAvailable(vfxgen)
if(NOT TARGET)",
                         box.path().string()));
    // With the system's default compiler, and unoptimised to save time. vfxgen must withstand the parent's fast math.
    box.must(
        "cmake -S game -B 'out dir' -G 'Ninja Multi-Config' -DCMAKE_CXX_FLAGS=-ffast-math -DCMAKE_CXX_FLAGS_DEBUG=-O0");
    expect_regeneration(box);
    expect_fountain(box, "'out dir/Debug/fountain'");
    box.must("touch game/glow.hpp");
    expect_regeneration(box);

    // Nothing of vfxgen's own build reaches the parent: flags, libraries, tests, packaging or installed files.
    CHECK_THAT(box.must("ninja -C 'out dir' -t commands fountain | grep -e '-o [^ ]*fountain'"),
               Contains("-ffast-math") && !Contains("-Wall") && !Contains("-fno-fast-math") && !Contains("LLVM") &&
                   !Contains("llvm"));
    CHECK_THAT(box.must("ctest --test-dir 'out dir' -C Debug"), Contains("0 tests failed out of 2"));
    box.must("cmake --install 'out dir' --config Debug --prefix installed");
    CHECK_FALSE(box.exists("installed"));
    CHECK_FALSE(box.exists("out dir/CPackConfig.cmake"));
}
