// The text for OpenGL ES, in a browser's own compiler and conventions.
#include "preview/browser.hpp"
#include "support/stages.hpp"

namespace testing::webgl {
namespace {

using Catch::Contains;

/// Draws one triangle into a float picture, and gives its pixels from the bottom row up. The fragment shader may read
/// the height from its block.
Json draw_in_webgl(const Sandbox& box, const std::string& vertex, const std::string& fragment, int height) {
    box.write("empty.html", "<body></body>");
    return run_in_page(box, "empty.html",
                       fmt::format(R"(
        const height = {}, gl = document.createElement("canvas").getContext("webgl2"), program = gl.createProgram();
        for (const [kind, text] of [[gl.VERTEX_SHADER, {}], [gl.FRAGMENT_SHADER, {}]]) {{
            const shader = gl.createShader(kind);
            gl.shaderSource(shader, text);
            gl.compileShader(shader);
            if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) return gl.getShaderInfoLog(shader);
            gl.attachShader(program, shader);
        }}
        gl.linkProgram(program);
        gl.useProgram(program);
        gl.getExtension("EXT_color_buffer_float");
        const target = gl.createRenderbuffer(), pixels = new Float32Array(4 * height);
        gl.bindRenderbuffer(gl.RENDERBUFFER, target);
        gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, 1, height);
        gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
        gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
        gl.bufferData(gl.UNIFORM_BUFFER, new Float32Array([height, 0, 0, 0]), gl.STATIC_DRAW);
        gl.viewport(0, 0, 1, height);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        gl.readPixels(0, 0, 1, height, gl.RGBA, gl.FLOAT, pixels);
        return Array.from(pixels);)",
                                   height, Json(vertex).dump(), Json(fragment).dump()));
}

Json draw_effect(const Sandbox& box, const std::string& options, int height) {
    box.must("vfxgen gen a.vfx.hpp -o out --targets es300 --clip-depth minus-one-to-one " + options);
    return draw_in_webgl(box, box.read("out/a.vert.es300.glsl"), box.read("out/a.frag.es300.glsl"), height);
}

const char* const shows_rows = R"(VFX_CULL(Off) VFX_FRAGMENT float4 frag(Screen p) {
    return float4(p.position.y, ddy(p.uv.y) < 0.0f ? 1.0f : 0.0f, p.uv.y > 0.5f ? 1.0f : 0.0f, 1.0f);
})";

TEST_CASE("OpenGL counts rows from the top under --gl-upright and --flip-y, and gen warns otherwise", "[preview]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + shows_rows));
    // The top row has y = 0.5 and the larger v, which falls from row to row.
    CHECK(draw_effect(box, "--gl-upright", 2) == Json::parse("[1.5, 1, 0, 1,  0.5, 1, 1, 1]"));
    CHECK(draw_effect(box, "--flip-y", 2) == Json::parse("[0.5, 1, 1, 1,  1.5, 1, 0, 1]"));
    // Released programs make up for this themselves.
    CHECK(draw_effect(box, "", 2) == Json::parse("[0.5, 0, 0, 1,  1.5, 0, 1, 1]"));
    CHECK_THAT(box.run("vfxgen gen a.vfx.hpp -o out --targets gl330").err,
               Contains("warning: OpenGL counts pixel rows from the bottom"));
    CHECK(box.run("vfxgen gen a.vfx.hpp -o out --targets gl330 --gl-upright").err.empty());
    CHECK_THAT(box.read("out/a.json"), Contains(R"("opengl_target_block": "vfx_target_block")"));
}

TEST_CASE("verify judges the OpenGL text under --gl-upright, with the scene's depth", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(
        VFX_DEPTH_TEST(Always) VFX_FRAGMENT float4 frag(Screen p, VFX_SCENE_DEPTH Texture2D scene) {
            return float4(p.position.y, ddy(p.uv.y), scene.sample_level(p.position.xy / float2(32, 24), 0.0f).x, 1.0f);
        })"));
    const std::string options = "a.vfx.hpp --targets gl330,es300 ";
    CHECK_THAT(verdicts(box, options + "--samples 200").run.out, Contains("note: OpenGL counts pixel rows"));
    box.must("vfxgen gen " + options + "--gl-upright -o out");
    CHECK(verdicts(box, options + "--gl-upright --samples 200 --generated out").failures.empty());
    box.edit("out/a.frag.es300.glsl", "-dFdy", "dFdy");
    box.edit("out/a.frag.gl330.glsl", "vfx_target.height - pixel.y", "pixel.y");
    CHECK(verdicts(box, options + "--gl-upright --samples 200 --generated out").failures == "frag:gl330 frag:es300");
}

TEST_CASE("an ES include file states its precisions, and changes no default", "[preview]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + R"(constexpr array<uint, 2> steps{2891336453u, 7u};
        struct Key { uint n; };
        VFX_EXPORT float hash(Key key) {
            uint n = key.n * 747796405u + steps[key.n & 1u];
            n = ((n >> ((n >> 28u) + 4u)) ^ n) * 277803737u;
            return float(((n >> 22u) ^ n) >> 8u);
        })"));
    box.must("vfxgen gen a.vfx.hpp -o out --targets es300");
    const std::string library = box.read("out/a.es300.glsl");
    CHECK_THAT(library, !Contains("precision ") && Contains("const highp uint a_steps[2]") &&
                            Contains("    highp uint n;") && Contains("highp float hash(Key key)") &&
                            Contains("highp uint n = "));
    // No default for float: the file must need none.
    const std::string fragment =
        "#version 300 es\n" + library + "out highp vec4 color;\nvoid main() { color = vec4(hash(Key(2u))); }";
    CHECK(draw_in_webgl(box, box.read("out/a.vert.es300.glsl"), fragment, 1)[0] == 8027852);
}

TEST_CASE("structs five deep work in WebGL, or get a warning", "[preview]") {
    const Sandbox box;
    const std::string structs =
        "struct A { float x; }; struct B { A a; }; struct C { B b; }; struct D { C c; float w; };\n"
        "struct E { float y; D d; }; struct F { array<E, 2> e; };\n";
    box.write("a.vfx.hpp",
              effect_source(screen_stage() + structs + R"(float get(F f, int i) { return f.e[i].d.c.b.a.x; }
        VFX_FRAGMENT float4 frag(Screen p) {
            F f{};
            const A u{p.uv.x}, v{3.0f};
            f.e[int(p.uv.x + 1.0f)].d = D{{{p.uv.x > 0.7f ? u : v}}, 5.0f};
            const D copy = f.e[1].d;
            return float4(get(f, 1), get(f, 0), copy.w, 1.0f);
        })"));
    CHECK(draw_effect(box, "", 1) == Json::parse("[3, 0, 5, 1]"));

    box.write("a.vfx.hpp", effect_source(structs + "VFX_EXPORT float get(E e) { return e.d.c.b.a.x; }"));
    CHECK_THAT(box.run("vfxgen gen a.vfx.hpp -o out --targets es300").err,
               Contains("warning: structs nest 5 deep in 'E', and WebGL allows 4"));
}

} // namespace
} // namespace testing::webgl
