// The include files of different effects in one shader.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::meeting {
namespace {

using Catch::Contains;

constexpr std::array<const char*, 3> extensions{".glsl", ".hlsl", ".metal"};

/// Checks `function` of b.vfx.hpp in a file that holds the output of `first`, and then b's.
Verdicts verify_together(const Sandbox& box, const std::string& first, const std::string& extension,
                         const std::string& function) {
    box.must(fmt::format("cat {0}{1} out/b{1} > both{1}", first, extension));
    return verdicts(box, fmt::format("b.vfx.hpp --samples 100 --function {} --against both{}", function, extension));
}

TEST_CASE("two meanings of one shared function clash, and never stand in for each other", "[targets][gpu]") {
    const Sandbox box;
    const std::string shared = GENERATE(
        "inline float gain(float x) { return x * GAIN; }",
        "constexpr array<float, 2> gains{GAIN, GAIN};\ninline float gain(float x) { return x * gains[int(x > 0)]; }",
        "struct G { float by = GAIN; };\ninline float gain(float x) { return x * G{}.by; }");
    box.write("shared.hpp", effect_source(shared + "\nVFX_EXPORT inline float boosted(float x) { return gain(x); }"));
    const auto user = [](const char* gain, const char* name) {
        return fmt::format(
            "#define GAIN {}\n#include \"shared.hpp\"\nVFX_EXPORT float {}(float x) {{ return boosted(x); }}", gain,
            name);
    };
    box.write("twice.vfx.hpp", user("2.0f", "twice"));
    box.write("same.vfx.hpp", user("3.0f", "other"));
    box.write("b.vfx.hpp", user("3.0f", "thrice"));
    box.must("vfxgen gen twice.vfx.hpp same.vfx.hpp b.vfx.hpp -o out");
    for (const std::string extension : extensions) {
        CHECK(verify_together(box, "out/same", extension, "thrice").failures.empty());
        CHECK_THAT(verify_together(box, "out/twice", extension, "thrice").run.out, Contains("does not compile"));
    }
}

TEST_CASE("an effect's output compiles beside that of the effect it includes", "[targets][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", "#pragma once\n" + effect_source(R"(enum class Side { in, out };
        struct Ball { float radius; Side side; };
        VFX_EXPORT inline array<float, 2> square(Ball ball, float2 n) {
            return {ball.radius * ball.radius, ball.side == Side::in ? reflect(n, n).x : refract(n, n, 0.5f).y};
        })"));
    box.write("b.vfx.hpp",
              "#include \"a.vfx.hpp\"\nVFX_EXPORT float fourth(Ball b) { return square({square(b, {})[0]}, {})[0]; }");
    box.must("vfxgen gen a.vfx.hpp b.vfx.hpp -o out");
    for (const std::string extension : extensions) {
        CHECK(verify_together(box, "out/a", extension, "fourth").failures.empty());
    }
}

TEST_CASE("a file of the same name from another folder is not skipped", "[targets][gpu]") {
    const Sandbox box;
    box.write("b.vfx.hpp", effect_source("VFX_EXPORT float first(float x) { return x; }"));
    box.must("vfxgen gen b.vfx.hpp -o other");
    box.write("b.vfx.hpp", effect_source("VFX_EXPORT float second(float x) { return -x; }"));
    box.must("vfxgen gen b.vfx.hpp -o out");
    CHECK(verify_together(box, "other/b", ".glsl", "second").failures.empty());
}

TEST_CASE("two sources that would share a namespace are refused", "[targets]") {
    const Sandbox box;
    box.write("same-name.vfx.hpp", effect_source("VFX_EXPORT float first(float x) { return x; }"));
    box.write("same_name.vfx.hpp", effect_source("VFX_EXPORT float second(float x) { return -x; }"));
    const Run run = box.run("vfxgen gen same-name.vfx.hpp same_name.vfx.hpp -o out");
    CHECK(run.status == 2);
    CHECK(run.err == "same_name.vfx.hpp: error: its code would be named 'same_name', as that of same-name.vfx.hpp is; "
                     "rename one of them\n");
    CHECK_FALSE(box.exists("out"));
}

} // namespace
} // namespace testing::meeting
