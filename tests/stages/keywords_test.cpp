#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "support/stages.hpp"
#include "vfxgen/pipeline/keywords.hpp"
#include "vfxgen/run/direct3d/compile.hpp"
#include "vfxgen/run/direct3d/tools.hpp"
#include "vfxgen/run/readers/fxc/bytecode.hpp"

#include <catch2/catch.hpp>

#include <set>

namespace testing::keywords {
namespace {

using Catch::Contains;

const char* const switched = R"(enum class Mode { low = -2, middle = 5, high };
struct Inner { VFX_KEYWORD bool warm; };
struct Params { VFX_KEYWORD bool grainy = true; VFX_KEYWORD Mode mode = Mode::middle; Inner inner; };
struct Large { VFX_KEYWORD bool dim = false; array<float, 2> unused; };
VFX_CULL(Off) VFX_DEPTH_TEST(Always) VFX_FRAGMENT float4 frag(Screen p, Params params, Large large, VFX_TEXTURE(white) Texture2D grain) {
    float4 color = float4(0.0f, 0.1f * float(int(params.mode) + 2), params.inner.warm ? 0.5f : 0.25f, 1.0f);
    if (params.grainy) { color.r = 0.75f * sin(grain.sample(p.uv).r * 1.5707963f); }
    if (large.dim && params.mode == Mode::high) { color.rgb *= 0.4375f; }
    return color;
})";

TEST_CASE("few variants cover every pair of values, and the first has the defaults", "[stages]") {
    const std::vector<std::vector<std::uint32_t>> choices{{1, 0}, {7, 8, 9}, {0, 1},       {4},
                                                          {0, 1}, {1, 0},    {3, 2, 1, 0}, {0, 1}};
    const std::vector<vfxgen::pipeline::Variant> variants = vfxgen::pipeline::cover_pairs(choices);
    CHECK(variants[0] == vfxgen::pipeline::Variant{1, 7, 0, 4, 0, 1, 3, 0});
    CHECK(variants.size() <= 16);
    for (std::size_t a = 0; a < choices.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            std::set<std::pair<std::uint32_t, std::uint32_t>> met;
            for (const vfxgen::pipeline::Variant& variant : variants) {
                met.emplace(variant[a], variant[b]);
            }
            CHECK(met.size() == choices[a].size() * choices[b].size());
        }
    }
    CHECK(vfxgen::pipeline::cover_pairs({}).size() == 1);
}

TEST_CASE("each target draws the variant that is asked for", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + switched));
    for (const std::string& target : drawing_targets(box.path() / "a.vfx.hpp")) {
        INFO(target);
        const auto color_with = [&](const std::vector<std::string>& assignments) {
            const auto pixel =
                draw(box.path() / "a.vfx.hpp", target, {.assignments = assignments, .size = {{1, 1}}}).pixels[0];
            return Json{pixel[0], pixel[1], pixel[2]};
        };
        CHECK(difference(color_with({}), {0.75, 0.7, 0.25}) < 1e-3);
        CHECK(difference(color_with({"grainy=false", "mode=low", "warm=true"}), {0, 0, 0.5}) < 1e-3);
    }
}

TEST_CASE("verify finds a fault that needs a pair of values, in each kind of constant", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + switched));
    const std::string options = "a.vfx.hpp --function frag --samples 1 ";
    CHECK(verdicts(box, options).failures.empty());

    box.must("vfxgen gen a.vfx.hpp -o out");
    box.edit("out/a.frag.glsl", "0.4375", "0.4475");
    box.edit("out/a.frag.metal", "function_constant(2)", "function_constant(0)");
    box.edit("out/a.frag.hlsl", "#define VFX_KEYWORD_MODE 5", "#define VFX_KEYWORD_MODE 6");
    const Verdicts edited = verdicts(box, options + "--generated out --targets hlsl,glsl,msl,spv");
    CHECK_THAT(edited.failures,
               Contains("frag:hlsl") && Contains("frag:glsl") && Contains("frag:msl") && !Contains("frag:spv"));
    CHECK_THAT(verdicts(box, options + "--generated out --targets glsl --set dim=false").failures,
               !Contains("frag:glsl"));
}

TEST_CASE("with a keyword off, FXC's code has none of its instructions or textures", "[stages]") {
    namespace direct3d = vfxgen::direct3d;
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + switched));
    box.must("vfxgen gen a.vfx.hpp -o out --targets hlsl");
    direct3d::Wine wine;
    const auto operations_with = [&](const std::string& macros) {
        const direct3d::Compiled compiled =
            direct3d::compile(direct3d::find_tool(direct3d::Tool::Fxc).value(),
                              {"a.hlsl", macros + box.read("out/a.frag.hlsl"), "ps_5_0"}, wine);
        std::set<std::uint32_t> operations;
        for (const auto& instruction : vfxgen::readers::fxc::parse_bytecode(compiled.code).instructions) {
            operations.insert(instruction[0] & 0x7FFU);
        }
        return operations;
    };
    const std::set<std::uint32_t> on = operations_with("");
    const std::set<std::uint32_t> off = operations_with("#define VFX_KEYWORD_GRAINY 0\n");
    // sample, sincos, dcl_resource and dcl_sampler.
    for (const std::uint32_t operation : {0x45U, 0x4DU, 0x58U, 0x5AU}) {
        CHECK(on.contains(operation));
        CHECK_FALSE(off.contains(operation));
    }
}

TEST_CASE("the reflection, the host code and Unity name each keyword", "[stages]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + switched));
    box.must("vfxgen gen a.vfx.hpp -o out --targets cpp,unity");
    const Json stages = Json::parse(box.read("out/a.json"))["pipeline"];
    CHECK(
        stages["keywords"][1] ==
        Json::parse(
            R"({"id": 1, "macro": "VFX_KEYWORD_MODE", "slot": 0, "member": "mode", "default": 5, "values": [5, -2, 6]})"));
    CHECK(stages["entries"][1]["keywords"] == Json{0, 1, 2, 3});
    CHECK_THAT(box.read("out/a.gen.hpp"), Contains("static constexpr unsigned inner_warm = 2;"));
    CHECK_THAT(box.read("out/a.urp.shader"),
               Contains(R"([ToggleOff] _grainy ("Grainy", Float) = 1)") &&
                   Contains("[KeywordEnum(Middle, Low, High)] _mode") &&
                   Contains("#pragma shader_feature_local _ _GRAINY_OFF") &&
                   Contains("#pragma shader_feature_local _MODE_MIDDLE _MODE_LOW _MODE_HIGH") &&
                   Contains("#pragma shader_feature_local _ _DIM_ON"));
    CHECK_THAT(box.read("out/a.unity.hlsl"), Contains("#if defined(_MODE_LOW)\n#define VFX_KEYWORD_MODE -2\n"));
}

TEST_CASE("what cannot be a keyword is refused", "[stages]") {
    const auto [declarations, message] = GENERATE(table<std::string, std::string>({
        {"struct P { VFX_KEYWORD int x; };", "a bool or enum field"},
        {"struct P { VFX_KEYWORD bool2 x; };", "a bool or enum field"},
        {"struct I { VFX_KEYWORD bool x; }; struct P { array<I, 2> all; };", "cannot lie in an array"},
        {"enum class E { a, b, c, d, e, f, g, h, i, j }; struct P { VFX_KEYWORD E x; };", "at most 9 values"},
        {"enum class E { a, b }; struct P { VFX_KEYWORD E x = E(7); };", "a constant of its enum"},
    }));
    CHECK_THAT(refusal_of(screen_stage() + declarations +
                          "VFX_FRAGMENT float4 frag(Screen p, P params) { return p.position; }"),
               Contains(message));
}

} // namespace
} // namespace testing::keywords
