// Wild rounds compare what no scene reaches, and never condemn sound code.
#include "support/stages.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace testing::wild {
namespace {

TEST_CASE("wild rounds catch edits that no scene shows", "[verify][gpu][not_SwiftShader]") {
    using Row = std::array<std::string, 5>;
    const auto [effect, stage, target, from, to] =
        GENERATE(Row{"stretch", "vert", "glsl", "+ stretch.pivot", "- stretch.pivot"},
                 Row{"stretch", "vert", "glsl", "vec3(-forward.y, forward.x", "vec3(-forward.x, forward.x"},
                 Row{"billboard", "vert", "glsl", "p.x * cosine + p.y", "p.x * cosine - p.y"},
                 Row{"debris", "vert", "glsl", "? -turned", "? turned"},
                 Row{"debris", "vert", "glsl", "vec3(0.0, 1.0, 0.0)", "vec3(0.0, 1.01, 0.0)"},
                 Row{"dissolve", "scatter", "glsl", "clamp(uv.x, 0.0, 1.0)", "clamp(uv.x, 0.0, 1.01)"},
                 Row{"expand", "make_quads", "glsl", "vec3(-forward.y, forward.x", "vec3(-forward.x, forward.x"});
    CAPTURE(effect, from);
    const Sandbox box;
    box.must(fmt::format(R"(cp "$PROJECT/examples/{0}.vfx.hpp" . && vfxgen gen {0}.vfx.hpp -o out)", effect));
    box.edit(fmt::format("out/{}.{}.{}", effect, stage, target), from, to);
    const Verdicts found =
        verdicts(box, fmt::format("{}.vfx.hpp --generated out --function {} --targets {}", effect, stage, target));
    CHECK(found.failures == stage + ":" + target);
    CHECK_THAT(found.run.out, Catch::Contains("in a wild round"));
}

TEST_CASE("wild inputs that fault, crash or hang are not held against a stage", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(
struct Params { float base = 2.0f; float stride = 0.25f; int pick = 1; int parts = 2; };
VFX_CULL(Off) VFX_FRAGMENT inline float4 frag(Screen pixel, Params params) {
    const array<float, 2> table = {0.25f, 0.5f};
    float sum = 0.0f;
    for (float x = 0.0f; x < 0.9f; x += params.stride) { sum += x; }
    return float4(sqrt(params.base + pixel.uv.x), sum, table[params.pick], float(4 / params.parts));
})"));
    const Verdicts found = verdicts(box, "a.vfx.hpp --function frag --targets glsl,cpp --size 8x8");
    CHECK(found.checks[0]["verdict"] == "agrees");
}

TEST_CASE("wild rounds keep what --set fixes", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(
struct Params { float shift = 0.0f; };
VFX_CULL(Off) VFX_FRAGMENT inline float4 frag(Screen pixel, Params params) {
    return float4(pixel.uv.x + params.shift);
})"));
    box.must("vfxgen gen a.vfx.hpp -o out");
    box.edit("out/a.frag.glsl", "+ params.shift", "- params.shift");
    const std::string arguments = "a.vfx.hpp --generated out --function frag --targets glsl --size 8x8";
    CHECK(verdicts(box, arguments).failures == "frag:glsl");
    CHECK(verdicts(box, arguments + " --set shift=0").failures.empty());
}

} // namespace
} // namespace testing::wild
