// Ways in which wrong text could slip through.
#include "support/stages.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>

namespace testing::false_passes {
namespace {

TEST_CASE("a port is checked under a reserved name, in a rare wide branch, and for what it lacks",
          "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(
VFX_EXPORT float noise(float x) { return 2 * x; }
VFX_EXPORT float rare(float x) { return x > 0.98f ? frac(sin(x * 1e4f) * 43758.0f) : x; }
VFX_EXPORT float absent(float x) { return x; })"));
    box.write("port.glsl",
              "float noise(float x) { return 3.0 * x; }\nfloat rare(float x) { return x > 0.98 ? 1.5 : x; }");
    const Verdicts found = verdicts(box, "a.vfx.hpp --against port.glsl --samples 2000");
    CHECK(found.failures == "noise:glsl rare:glsl absent:not run");
    CHECK(found.checks[2]["note"] == "the port lacks it");
}

TEST_CASE("a stage that draws nothing does not agree", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(screen_stage() + "VFX_CULL(Front) VFX_FRAGMENT inline float4 frag(Screen) { return 1; }"));
    CHECK(verdicts(box, "a.vfx.hpp --samples 10").checks[1]["verdict"] == "not run");
}

TEST_CASE("stages meet each fog mode, reversed depth and a pulled draw that starts late",
          "[verify][gpu][not_SwiftShader]") {
    const auto [effect, file, from, to] = GENERATE(table<std::string, std::string, std::string, std::string>({
        {"chain", "frag.glsl", "? camera.far_plane - depth", "? camera.far_plane + depth"},
        {"debris", "frag.glsl", "(fog.end - depth)", "(fog.end + depth)"},
        {"dissolve", "scatter_pull.hlsl", "+ vfx_draw_first_vertex", "- vfx_draw_first_vertex"},
    }));
    const Sandbox box;
    box.must(fmt::format(R"(cp "$PROJECT/examples/{0}.vfx.hpp" . && vfxgen gen {0}.vfx.hpp -o out)", effect));
    box.edit(fmt::format("out/{}.{}", effect, file), from, to);
    const std::string target = vfxgen::split(file, '.')[1];
    CHECK(verdicts(box, fmt::format("{}.vfx.hpp --generated out --function frag --targets {}", effect, target))
              .failures == "frag:" + target);
}

TEST_CASE("markup holds no byte that is not UTF-8", "[verify]") {
    CHECK(vfxgen::escape_markup("é caf\xe9 <\xf0\x9f") == "é caf? &lt;??");
}

} // namespace
} // namespace testing::false_passes
