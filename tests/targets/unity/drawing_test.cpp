#include "unity_build.hpp"
#include "vfxgen/run/vulkan/rasteriser.hpp"

#include <catch2/catch.hpp>

#include <bit>

using namespace testing;

namespace {

using Texel = std::array<float, 4>;

/// The size of the target in the stand-ins.
constexpr std::size_t probe_width = 16;
constexpr std::size_t probe_height = 4;

/// Each column of the picture shows four values that the fragment stage was given.
constexpr const char* unity_probe = R"(
#include <vfx/kernels.hpp>
using namespace vfx;
struct Params { float4 tint; int steps; bool soft; };
struct Varyings { VFX_POSITION float4 position; float4 clip; };
VFX_VERTEX Varyings vert(VFX_VERTEX_INDEX uint i, Camera camera) {
    const float4 clip = to_clip(camera, float3(4.0f * float2(uint2(i / 2u, i % 2u)) - 1.0f, 0.25f));
    return {clip, clip};
}
VFX_FRAGMENT float4 frag(Varyings pixel, Camera camera, Object object, Fog fog, Light light, Params params,
                         VFX_SCENE_DEPTH Texture2D depth) {
    const float2 uv = pixel.position.xy / camera.size;
    const array<float4, 9> shown = {
        float4(pixel.clip.y, uv.y, depth.sample_level(uv, 0.0f).x, ddy(pixel.clip.y)),
        float4(pixel.clip.z, camera.near_plane, camera.far_plane, float(camera.reversed_z)),
        float4(camera.view.position, camera.time),
        float4(camera.view.forward.x, camera.view.right.z, camera.view.up.y, float(camera.view.orthographic)),
        float4(float(int(fog.mode)), fog.density, fog.start, fog.end),
        float4(light.ambient, light.direction.z),
        float4(object.to_world[0].w, object.to_object[0].w, light.color.x, fog.color.y),
        params.tint,
        float4(float(params.steps), float(params.soft), 0.0f, 0.0f)};
    return shown[min(int(pixel.position.x), 8)];
})";

vfxgen::gpu::Frame draw_probe(vfxgen::gpu::RasterProgram program, std::vector<vfxgen::gpu::Binding> bindings) {
    program.state = {.cull = vfxgen::ir::Cull::Off, .depth_test = vfxgen::ir::Comparison::Always};
    vfxgen::gpu::Frame frame{probe_width, probe_height, std::vector<Texel>(probe_width * probe_height),
                             std::vector<float>(probe_width * probe_height)};
    vfxgen::vulkan::Rasteriser(vfxgen::vulkan::Device(), std::move(program)).draw({.count = 3}, bindings, frame);
    return frame;
}

void expect_texel(const Texel& found, const Texel& expected) {
    CHECK_THAT(std::vector(found.begin(), found.end()),
               Catch::Approx(std::vector(expected.begin(), expected.end())).margin(1e-4F));
}

} // namespace

TEST_CASE("An effect in Unity sees the language's conventions on every API and target", "[gpu]") {
    const Sandbox box;
    box.write("probe.vfx.hpp", unity_probe);
    REQUIRE(generate_for_unity(box, "probe.vfx.hpp --flip-y").err.empty());
    vfxgen::gpu::Binding material{vfxgen::ir::ResourceKind::Uniform};
    for (const float value : {0.1F, 0.2F, 0.3F, 0.4F, 2.9999F, 1.0F, 0.0F, 0.0F}) {
        material.words.push_back(std::bit_cast<std::uint32_t>(value));
    }
    struct Case {
        const char* file;
        bool is_opengl;
        bool is_flipped;
    };
    for (const Case& each : {Case{"probe.urp.shader", false, true}, Case{"probe.builtin.shader", false, false},
                             Case{"probe.builtin.shader", true, false}}) {
        CAPTURE(each.file, each.is_opengl, each.is_flipped);
        const std::vector<std::string> defines{"FOG_EXP", each.is_flipped ? "FLIP -1.0f" : "FLIP 1.0f",
                                               each.is_opengl ? "SHADER_API_GLCORE" : "SHADER_API_D3D11"};
        // OpenGL's first row is at clip y = -1, as Vulkan's is. Its clip z of -0.5 is moved into Vulkan's range.
        if (each.is_opengl) {
            box.edit("probe.unity.hlsl", "    return position;", "    position.z += 0.75f;\n    return position;");
        }
        const vfxgen::gpu::Frame frame =
            draw_probe({.vertex = compile_pass(box, each.file, vfxgen::ir::Stage::Vertex, defines),
                        .fragment = compile_pass(box, each.file, vfxgen::ir::Stage::Fragment, defines),
                        .conventions = {.flip_y = each.is_opengl}},
                       {material});
        const bool starts_at_top = !each.is_flipped && !each.is_opengl;
        expect_texel(frame.color[starts_at_top ? 0 : probe_width * (probe_height - 1)], {0.75F, 0.125F, 0.875F, -0.5F});
        expect_texel(frame.color[1], {0.25F, 0.5F, 50, each.is_opengl ? 0.0F : 1.0F});
        expect_texel(frame.color[2], {1, 2, 3, 7});
        expect_texel(frame.color[3], {1, -1, 1, 1});
        expect_texel(frame.color[4], {2, 0.1F, 10, 50});
        expect_texel(frame.color[5], {0.2F, 0.2F, 0.3F, 0.8F});
        expect_texel(frame.color[6], {6, -3, 3, 0.2F});
        expect_texel(frame.color[7], {0.1F, 0.2F, 0.3F, 0.4F});
        expect_texel(frame.color[8], {3, 1, 0, 0});
        CHECK(frame.depth[0] == Approx(0.25).margin(1e-4));
    }
}

TEST_CASE("Shader Graph nodes call the exported functions, and verify runs those for unity", "[gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(R"(
struct InputData { float real; int count; };
VFX_EXPORT array<float, 2> Luminance(InputData light, bool twice, float& total) {
    total += light.real;
    return {twice ? 2.0f * light.real : light.real, float(light.count)};
}
VFX_EXPORT float2x3 doubled(float2x3 m) { return m * 2.0f; })"));
    REQUIRE(generate_for_unity(box, "a.vfx.hpp").status == 0);
    const auto compile = [&](const std::string& text, vfxgen::ir::Stage stage) {
        return vfxgen::readers::compile_for_vulkan({{(box.path() / "graph.hlsl").string(), text}},
                                                   vfxgen::readers::Syntax::Hlsl, stage);
    };
    const char* corner = "float4 main(uint i : SV_VertexID) : SV_Position"
                         "{ return float4(4.0f * float2(i / 2u, i % 2u) - 1.0f, 0.5f, 1.0f); }";
    const char* graph = R"(
#include "Core.hlsl"
#include "a.graph.hlsl"
#include "a.graph.hlsl"
float4 main() : SV_Target {
    float4 color;
    Luminance_float(1.5f, 6.9999f, true, 10.0f, color.x, color.y, color.z);
    half3x3 m;
    doubled_half(half3x3(1, 2, 3, 4, 5, 6, 7, 8, 9), m);
    return float4(color.xyz, m[1][2] + m[2][0]);
})";
    expect_texel(
        draw_probe({compile(corner, vfxgen::ir::Stage::Vertex), {}, compile(graph, vfxgen::ir::Stage::Fragment)}, {})
            .color[0],
        {3, 7, 11.5F, 12});
    CHECK_THAT(box.must("vfxgen verify a.vfx.hpp --targets unity --samples 50"), Catch::Contains("HLSL"));
}
