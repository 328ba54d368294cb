#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace testing {
namespace {

using Catch::Contains;

std::string scale() { return effect_source("VFX_EXPORT float2 scale(float2 v, float k) { return v * k + 0.75f; }"); }

TEST_CASE("a constant edited in one generated file fails that target alone", "[cli][gpu]") {
    const auto [file, target] = GENERATE(table<std::string, std::string>(
        {{"stretch.hlsl", "hlsl"}, {"stretch.glsl", "glsl"}, {"stretch.metal", "msl"}, {"stretch.gen.hpp", "cpp"}}));
    const Sandbox box;
    box.must(R"(cp "$PROJECT/examples/stretch.vfx.hpp" . && vfxgen gen stretch.vfx.hpp -o out)");
    box.edit("out/" + file, "uv.y - 0.5", "uv.y - 0.501");
    const Run run = box.run(
        "vfxgen verify stretch.vfx.hpp --generated out --function stretched_corner --samples 200 --json report.json");
    CHECK(run.status == 1);
    const Json targets = Json::parse(box.read("report.json"))["runs"][0]["checks"][0]["targets"];
    REQUIRE(targets.size() == 4);
    for (const auto& item : targets.items()) {
        CHECK(item.value()["verdict"] == (item.key() == target ? "differs" : "agrees"));
    }
    CHECK_THAT(run.out, Contains("out/" + file + ":"));
}

TEST_CASE("a failure shows the line, a simple input, every value and a command that repeats it", "[cli][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", scale());
    box.must("vfxgen gen a.vfx.hpp -o out");
    box.edit("out/a.metal", "0.75", "0.5");
    const Run run = box.run("unset VFXGEN_VALIDATE; vfxgen verify a.vfx.hpp --generated out");
    const std::string command = "vfxgen verify a.vfx.hpp --function scale --seed 1 --generated out";
    CHECK_THAT(run.out, Catch::StartsWith(R"(a.vfx.hpp:3:19: error: MSL differs from the source in 'scale'
    3 | VFX_EXPORT float2 scale(float2 v, float k) { return v * k + 0.75f; }
      |                   ^
  input:         v = [0.0, 0.0], k = 0.0
  source:        [0.75, 0.75]
  HLSL:          [0.75, 0.75]
  GLSL:          [0.75, 0.75]
  MSL:           [0.5, 0.5]
  C++:           [0.75, 0.75]
  C++ on Vulkan: [0.75, 0.75]
  MSL edited:    out/a.metal:16 is not what gen writes
  reproduce:     )" + command));
    CHECK(box.run(command).out == run.out);
}

TEST_CASE("a NaN or a file that does not compile never agrees", "[cli][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", scale());
    box.must("vfxgen gen a.vfx.hpp -o out");
    box.edit("out/a.glsl", "0.75", GENERATE("uintBitsToFloat(0x7fc00000u)", "undeclared"));
    const Run run = box.run("vfxgen verify a.vfx.hpp --generated out");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains("GLSL differs from the source"));
}

TEST_CASE("eval prints each target's results as JSON", "[cli][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", scale());
    box.write("cases.json", "[[[1, 2], 2], [[0.5, 0], -1]]");
    for (const std::string target : {"source", "cpp", "glsl", "hlsl", "msl"}) {
        CHECK(box.must("vfxgen eval a.vfx.hpp --function scale --input cases.json --target " + target) ==
              "[[2.75, 4.75],\n [0.25, 0.75]]\n");
    }
}

} // namespace
} // namespace testing
