#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::helper_checks {
namespace {

TEST_CASE("with --helpers, a fault that no stage reaches fails its target alone", "[verify][gpu]") {
    const auto [file, target] = GENERATE(table<std::string, std::string>(
        {{"a.frag.hlsl", "hlsl"}, {"a.frag.glsl", "glsl"}, {"a.frag.metal", "msl"}, {"a.gen.hpp", "cpp"}}));
    const Sandbox box;
    // Nothing says that `root` needs a positive input, which must not count against it.
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(
inline float root(float x) { return sqrt(x); }
inline float lifted(float x) { return x < 0 ? 0.375f : x; }
VFX_FRAGMENT inline float4 frag(Screen pixel) { return lifted(root(abs(pixel.uv.x))); })"));
    box.must("vfxgen gen a.vfx.hpp -o out");
    box.edit("out/" + file, "0.375", "0.376");
    const Verdicts found = verdicts(box, "a.vfx.hpp --generated out --samples 100 --function frag --helpers");
    CHECK(found.failures == "helpers:" + target);
    CHECK_THAT(found.run.out, Catch::Contains("from the source in 'lifted'") &&
                                  Catch::Contains("gives 0.376, not 0.375") &&
                                  Catch::Contains("vfxgen verify a.vfx.hpp --helpers --seed 1"));
}

} // namespace
} // namespace testing::helper_checks
