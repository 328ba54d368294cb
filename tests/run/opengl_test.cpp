// `verify --compilers opengl`: the written gl330 and es300 text on a real OpenGL.
#include "support/stages.hpp"
#include "vfxgen/platform/platform.hpp"
#include "vfxgen/run/opengl/driver.hpp"

#include <catch2/catch.hpp>

namespace testing::real_opengl {
namespace {

using Catch::Contains;

constexpr const char* on_written = "a.vfx.hpp --generated out --targets glsl --compilers opengl --samples 100";

void generate(const Sandbox& box, const std::string& body, const std::string& options = "") {
    box.write("a.vfx.hpp", effect_source(body));
    box.must("vfxgen gen a.vfx.hpp -o out --targets glsl,gl330,es300,cpp " + options);
}

/// The names of the checks in which that column agrees.
std::string agreeing(const Verdicts& found, const std::string& column) {
    std::string names;
    for (const Json& check : found.checks) {
        if (check["targets"].contains(column) && check["targets"][column]["verdict"] == "agrees") {
            names += (names.empty() ? "" : " ") + check["name"].get<std::string>();
        }
    }
    return names;
}

constexpr const char* small_effect = R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Params { float3 tint = float3(0.2f, 0.5f, 0.8f); float gain = 0.7f; };
struct Out { VFX_POSITION float4 position; float2 uv; };
VFX_EXPORT float twice(float x) { return x * 2.5f; }
VFX_VERTEX inline Out vert(In in, Camera camera) { return {to_clip(camera, in.position), in.uv}; }
VFX_BLEND(SrcAlpha, OneMinusSrcAlpha)
VFX_FRAGMENT inline float4 frag(Out pixel, Params params, VFX_TEXTURE(checker) Texture2D board) {
    return float4(params.tint * params.gain * board.sample(pixel.uv).xyz, 0.75f);
})";

TEST_CASE("every example agrees on OpenGL, without a warning", "[opengl]") {
    const Sandbox box;
    // Those two compute, which OpenGL cannot.
    box.must(R"(cp "$PROJECT"/examples/*.vfx.hpp . && rm geyser.vfx.hpp trails.vfx.hpp)");
    const Verdicts found = verdicts(box, "*.vfx.hpp --targets cpp --compilers opengl --samples 500 --gl-upright");
    CHECK(found.failures.empty());
    CHECK_THAT(found.run.out, !Contains("warns"));
    std::vector<std::string> not_run;
    for (const Json& check : found.checks) {
        if (check["targets"]["opengl"]["verdict"] != "agrees") {
            not_run.push_back(check["name"]);
        }
    }
    // These two are the stages of `expand` that use storage buffers.
    CHECK(not_run == std::vector<std::string>{"make_quads", "vert"});
}

struct Edit {
    std::string file, from, to, failures, says;
};

TEST_CASE("an edit to a file for OpenGL fails its own column alone", "[opengl]") {
    const Edit edit = GENERATE(values<Edit>({
        {"a.gl330.glsl", "2.5", "2.501", "twice:opengl", "a.gl330.glsl:"},
        {"a.es300.glsl", "2.5", "oops", "twice:opengl-es", "`oops' undeclared"},
        {"a.vert.es300.glsl", "v_uv = result.uv", "v_uv = result.uv.yx * 0.5", "vert:opengl-es frag:opengl-es",
         "edited"},
        {"a.frag.gl330.glsl", "0.75", "0.7501", "frag:opengl", "OpenGL differs from the source in 'frag'"},
        {"a.frag.es300.glsl", "params_block", "other_block", "frag:opengl-es", "nothing to bind to 'other_block'"},
        {"a.frag.gl330.glsl", "} u_params", "vec4 more; } u_params", "frag:opengl", "the host writes 16"},
    }));
    const Sandbox box;
    generate(box, small_effect);
    box.edit("out/" + edit.file, edit.from, edit.to);
    const Verdicts found = verdicts(box, on_written);
    CHECK(found.failures == edit.failures);
    CHECK_THAT(found.run.out, Contains(edit.says));
}

TEST_CASE("a warning of OpenGL's compiler is shown and fails nothing", "[opengl]") {
    const Sandbox box;
    generate(box, small_effect);
    box.edit("out/a.frag.gl330.glsl", "o_color = result;", "float unset; float copy = unset; o_color = result;");
    const Verdicts found = verdicts(box, on_written);
    CHECK(found.failures.empty());
    CHECK_THAT(found.run.out, Contains("OpenGL warns about 'frag'") && Contains("`unset' used uninitialized"));
    CHECK_THAT(found.run.out, !Contains("OpenGL ES warns") && !Contains("warns about 'twice'"));
}

TEST_CASE("an include file for ES needs no precision from the shader around it", "[opengl]") {
    const Sandbox box;
    generate(box, R"(VFX_EXPORT float hash(VFX_RANGE(0, 100000) uint n) {
    n = n * 747796405u + 2891336453u;
    n = ((n >> ((n >> 28u) + 4u)) ^ n) * 277803737u;
    return float(((n >> 22u) ^ n) >> 8u) / 16777216.0f;
})");
    CHECK(agreeing(verdicts(box, on_written), "opengl-es") == "hash");
    box.must("sed -i 's/highp //g' out/a.es300.glsl");
    CHECK(verdicts(box, on_written).failures == "hash:opengl-es");
}

TEST_CASE("a function with more results than a block of pixels holds runs on OpenGL", "[opengl]") {
    const Sandbox box;
    generate(box, R"(VFX_EXPORT array<int3, 30> spread(VFX_RANGE(0, 1000) int x) {
    array<int3, 30> all{};
    for (int i = 0; i < 30; ++i) { all[i] = int3(x + i, x * i, i); }
    return all;
})");
    // These samples take two pictures.
    const Verdicts found = verdicts(box, "a.vfx.hpp --targets cpp --compilers opengl --samples 5001");
    CHECK(agreeing(found, "opengl") == "spread");
    CHECK(agreeing(found, "opengl-es") == "spread");
}

std::string effect_of_rows() {
    return screen_stage() + R"(
VFX_FRAGMENT inline float4 frag(Screen pixel, VFX_SCENE_DEPTH Texture2D depth, VFX_FRONT_FACING bool front) {
    return float4(pixel.position.y / 8.0f, ddy(pixel.uv.y * pixel.uv.y), depth.sample_level(pixel.uv, 0.0f).x, front ? 1 : 0);
})";
}

TEST_CASE("rows, faces and depth on OpenGL are the language's under each convention", "[opengl]") {
    const std::string options = GENERATE("", "--flip-y --reversed-z", "--gl-upright --clip-depth minus-one-to-one");
    INFO(options);
    const Sandbox box;
    generate(box, effect_of_rows(), options);
    // Upright, an odd height puts the 2x2 blocks on other rows.
    const Verdicts found = verdicts(box, std::string(on_written) + " --size 9x7 " + options);
    CHECK(found.failures.empty());
    CHECK(agreeing(found, "opengl") == "vert frag");
    CHECK(agreeing(found, "opengl-es") == "vert frag");
    CHECK((found.run.out.find("OpenGL counts pixel rows from the bottom") != std::string::npos) == options.empty());
}

TEST_CASE("text that leaves OpenGL's rows as they are differs when it is drawn upright", "[opengl]") {
    const Sandbox box;
    generate(box, effect_of_rows());
    CHECK(verdicts(box, std::string(on_written) + " --gl-upright").failures == "frag:opengl frag:opengl-es");
}

TEST_CASE("flat values come from a triangle's first vertex on OpenGL", "[opengl]") {
    const Sandbox box;
    generate(box, R"(
struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Out { VFX_POSITION float4 position; VFX_FLAT float2 first; VFX_CENTROID float2 uv; };
VFX_VERTEX inline Out vert(In in, Camera camera) { return {to_clip(camera, in.position), in.uv, in.uv}; }
VFX_FRAGMENT inline float4 frag(Out pixel) { return float4(pixel.first, pixel.uv); })");
    const Verdicts found = verdicts(box, on_written);
    CHECK(agreeing(found, "opengl") == "vert frag");
    CHECK(agreeing(found, "opengl-es") == "vert frag");
}

TEST_CASE("both forms of a geometry stage run on OpenGL, with flat values and missing triangles", "[opengl]") {
    const Sandbox box;
    generate(box, R"(
struct VFX_MESH In { VFX_STREAM(Position) float3 position; };
struct Corner { float3 position; };
struct Out { VFX_POSITION float4 position; int number; };
VFX_VERTEX inline Corner vert(In in) { return {in.position}; }
VFX_GEOMETRY inline Strip<Out, 5> fan(array<Corner, 3> corners, VFX_TRIANGLE_INDEX uint index, Camera camera) {
    Strip<Out, 5> strip;
    for (uint i = 0; i < index % 6u; ++i) {
        strip.emit({to_clip(camera, corners[i % 3u].position * (1.0f + 0.1f * float(i))), int(i)});
    }
    return strip;
}
VFX_CULL(Off) VFX_FRAGMENT inline float4 frag(Out pixel) { return float4(0.25f * float(pixel.number), 0, 0, 1); })");
    const Verdicts found = verdicts(box, on_written);
    CHECK(agreeing(found, "opengl") == "vert fan fan frag");
    CHECK(agreeing(found, "opengl-es") == "fan frag");

    box.must("sed -i '/result.number = strip/d' out/a.fan_pull.es300.glsl");
    box.edit("out/a.fan.gl330.glsl", "min(strip.count, 5)", "min(strip.count, 4)");
    CHECK(verdicts(box, on_written).failures == "fan:opengl fan:opengl-es frag:opengl frag:opengl-es");
}

TEST_CASE("the most varyings that a stage may have pass through OpenGL", "[opengl]") {
    std::string fields;
    std::string values;
    for (int i = 0; i < 15; ++i) {
        fields += "float4 v" + std::to_string(i) + "; ";
        values += ", float4(in.uv, in.uv) + " + std::to_string(i) + ".0f";
    }
    const Sandbox box;
    generate(box, R"(struct In { VFX_STREAM(Position) float3 position; VFX_STREAM(UV) float2 uv; };
struct Out { VFX_POSITION float4 position; )" +
                      fields + R"(};
VFX_VERTEX inline Out vert(In in, Camera camera) { return {to_clip(camera, in.position))" +
                      values + R"(}; }
VFX_FRAGMENT inline float4 frag(Out pixel) { return pixel.v0 + pixel.v14; })");
    const Verdicts found = verdicts(box, on_written);
    CHECK(agreeing(found, "opengl") == "vert frag");
    CHECK(agreeing(found, "opengl-es") == "vert frag");
}

TEST_CASE("what OpenGL cannot express is not run, with the reason", "[opengl]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_COMPUTE(8) inline void fill(VFX_THREAD_INDEX uint i, RWBuffer<float> "
                                         "cells) { cells[i] = float(i); }"));
    box.write("b.vfx.hpp", effect_source("VFX_EXPORT float pick(array<array<float, 2>, 2> g) { return g[1][0]; }"));
    const Verdicts found = verdicts(box, "a.vfx.hpp b.vfx.hpp --targets glsl --compilers opengl --samples 10");
    for (const Json& check : found.checks) {
        CHECK(check["verdict"] == "agrees");
        CHECK(check["targets"]["opengl"]["verdict"] == "not run");
        CHECK(check["targets"]["opengl-es"]["verdict"] == "not run");
    }
    CHECK_THAT(found.run.out, Contains("OpenGL did not run 'fill': OpenGL 3.3 has no compute shaders") &&
                                  Contains("have no arrays of arrays"));
}

TEST_CASE("OpenGL runs the helpers of each written file", "[opengl]") {
    const Sandbox box;
    generate(box, screen_stage() + R"(inline float shade(float x) { return x > 1.5f ? 3.25f * x : x * 0.1f; }
VFX_FRAGMENT inline float4 frag(Screen pixel) { return float4(shade(saturate(pixel.uv.x))); })");
    box.edit("out/a.frag.gl330.glsl", "3.25", "3.5");
    const Verdicts found = verdicts(box, std::string(on_written) + " --helpers");
    CHECK(found.failures == "helpers:opengl");
    CHECK(agreeing(found, "opengl-es") == "vert frag helpers");
}

TEST_CASE("without EGL or its driver, opengl is missing and the rest works", "[opengl]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_EXPORT float same(float x) { return x; }"));
    box.must("mkdir empty && g++ -shared -x c++ /dev/null -o empty/libEGL.so.1");
    const std::string without = GENERATE("LD_LIBRARY_PATH=$PWD/empty ", "__EGL_VENDOR_LIBRARY_DIRS=$PWD/empty ");
    const Run run = box.run(without + "vfxgen verify a.vfx.hpp --compilers opengl");
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains("apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri"));
    CHECK_THAT(box.must(without + "vfxgen devices"), Contains("compiler opengl: missing"));
    CHECK(box.run(without + "vfxgen verify a.vfx.hpp --targets gl330 --samples 10").status == 0);
}

/// Builds an EGL in the folder `faulty` that is the real one, until a shader's text tells it to crash or hang.
void build_faulty_egl(const Sandbox& box) {
    box.write("egl.cpp", R"(#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
template <class Result, class... Args> Result real(const char* name, Args... args) {
    return ((Result (*)(Args...))dlsym(dlopen(REAL, RTLD_NOW), name))(args...);
}
void source(unsigned shader, int count, const char** text, const int* sizes) {
    if (strstr(text[0], "crash_here")) abort();
    while (strstr(text[0], "hang_here")) pause();
    ((decltype(&source))real<void*>("eglGetProcAddress", "glShaderSource"))(shader, count, text, sizes);
}
#define PASS(name) extern "C" void* name(void* a, void* b, void* c, void* d) { return real<void*>(#name, a, b, c, d); }
PASS(eglGetPlatformDisplay) PASS(eglInitialize) PASS(eglBindAPI) PASS(eglCreateContext) PASS(eglMakeCurrent)
extern "C" void* eglGetProcAddress(const char* name) {
    return strcmp(name, "glShaderSource") == 0 ? (void*)source : real<void*>("eglGetProcAddress", name);
})");
    box.must(R"sh(mkdir faulty && g++ -shared -fPIC egl.cpp -o faulty/libEGL.so.1 \
                  -DREAL="\"$(g++ -print-file-name=libEGL.so.1)\"")sh");
}

TEST_CASE("a driver that crashes fails one column of one check", "[opengl]") {
    const Sandbox box;
    build_faulty_egl(box);
    generate(box, small_effect);
    box.edit("out/a.gl330.glsl", "return", "/* crash_here */ return");
    const Run run = box.run(std::string("LD_LIBRARY_PATH=$PWD/faulty vfxgen verify ") + on_written);
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains("OpenGL differs from the source in 'twice'") && Contains("the OpenGL driver crashed"));
    CHECK_THAT(run.out, Contains("2 agree, 1 differs"));
}

TEST_CASE("a driver that hangs is stopped, and the next job gets a new one", "[opengl]") {
    namespace gl = vfxgen::opengl;
    const Sandbox box;
    build_faulty_egl(box);
    const std::string before = vfxgen::platform::environment_variable("LD_LIBRARY_PATH");
    setenv("LD_LIBRARY_PATH", (box.path() / "faulty").c_str(), 1);
    const gl::Driver driver(std::chrono::seconds(5));
    setenv("LD_LIBRARY_PATH", before.c_str(), 1);

    const auto compile = [&](const char* code) {
        return driver.compile({.vertex = gl::own_shader(gl::Profile::Core, code)});
    };
    CHECK_THROWS_WITH(compile("// hang_here"), "the OpenGL driver was stopped after 5 s");
    CHECK(compile("void main() {}").empty());
}

} // namespace
} // namespace testing::real_opengl
