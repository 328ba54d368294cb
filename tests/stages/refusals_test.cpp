#include "support/effect.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace stage_refusals_test {
namespace {

struct Refusal {
    /// One line, with `@` before the place that the error must name.
    std::string body;
    std::string message;
};

const std::string structs =
    "struct V { VFX_POSITION float4 p; float2 uv; VFX_FLAT float k; }; struct U { float x; };\n";
const std::string vertex = "VFX_VERTEX V vert() { return {}; } ";

void expect_refusals(const std::vector<Refusal>& refusals) {
    for (const auto& [body, message] : refusals) {
        INFO(body);
        const std::string found = testing::refusal_of(structs + vfxgen::replace_all(body, "@", ""));
        CHECK(found.substr(0, found.find('\n')) ==
              fmt::format("test.vfx.hpp:4:{}: error: {}", body.find('@') + 1, message));
    }
}

void expect_accepted(const std::vector<std::string>& bodies) {
    for (const std::string& body : bodies) {
        INFO(body);
        CHECK(testing::refusal_of(structs + body) == "accepted");
    }
}

/// The pattern for each number below `count`.
std::string numbered(const std::string& pattern, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) {
        text += fmt::format(fmt::runtime(pattern), i);
    }
    return text;
}

std::string vertex_taking(const std::string& parameters) {
    return "VFX_VERTEX V vert(" + parameters + ") { return {}; } ";
}

std::string vertex_returning(const std::string& fields) {
    return "struct W { VFX_POSITION float4 p; " + fields + " }; VFX_VERTEX W vert() { return {}; }";
}

std::string with_streams(const std::string& record) { return "struct " + record + "; " + vertex_taking("S s"); }

std::string fragment_doing(const std::string& statements) {
    return vertex + "VFX_FRAGMENT float4 frag(V v, U u, Texture2D t) { float4 c = float4(0.0f); " + statements +
           " return c; }";
}

TEST_CASE("stages that do not form a pipeline are refused", "[stages]") {
    const std::string one_role = "a function is one stage or an export; move the shared code to another function";
    const std::string compute = "a compute stage returns void, and writes its results to a RWBuffer";
    expect_refusals({
        {vertex + "VFX_VERTEX V @other() { return {}; }",
         "a file has one vertex stage; move this one to a file of its own, or choose with -D"},
        {"VFX_FRAGMENT float4 @frag() { return {}; }",
         "this stage has no vertices to work on; add a VFX_VERTEX function"},
        {"VFX_EXPORT VFX_VERTEX V @vert() { return {}; }", one_role},
        {"VFX_COMPUTE(1) VFX_COMPUTE(2) void @run(RWBuffer<float> b) {}", one_role},
        {"VFX_COMPUTE(1) void @run(Buffer<float> b) {}", compute},
        {"VFX_COMPUTE(1) float @run(RWBuffer<float> b) { return 0; }", compute},
        {"VFX_CULL(Off) VFX_VERTEX V @vert() { return {}; }", "VFX_CULL belongs on the fragment stage; move it"},
        {vertex + "VFX_SCENE(smoke) VFX_FRAGMENT float4 @frag() { return {}; }",
         "VFX_SCENE belongs on the vertex stage; move it"},
    });
}

TEST_CASE("parameters that nothing can fill are refused", "[stages]") {
    const std::string index = "VFX_VERTEX_INDEX marks one uint or int parameter of a vertex stage";
    expect_refusals({
        {vertex_taking("U& @u"), "a stage returns its results; take this by value or by const reference"},
        {vertex_taking("VFX_VERTEX_INDEX float @i"), index},
        {vertex_taking("VFX_VERTEX_INDEX uint i, VFX_VERTEX_INDEX uint @j"), index},
        {vertex_taking("VFX_FRONT_FACING bool @b"), "VFX_FRONT_FACING marks one bool parameter of a fragment stage"},
        {vertex_taking("float @time"), "nothing would fill this parameter; put it in a struct, which becomes a uniform "
                                       "block, or mark it as a built-in such as VFX_VERTEX_INDEX"},
        {"struct S { VFX_STREAM(UV) float2 uv; }; " + vertex_taking("S a, S @b"),
         "only the vertex stage takes streams, and only once; pass the values on"},
        {vertex + "struct W { VFX_POSITION float4 p; }; VFX_FRAGMENT float4 frag(W @w) { return {}; }",
         "this is not what the stage before returns; give both the same struct"},
        {vertex_taking("RWBuffer<float> @b"), "only a compute stage can write to a buffer; take a Buffer here"},
        {vertex_taking("U@"), "stages share a block, texture or buffer by its name; give this one a name"},
        {vertex_taking("U u") + "VFX_FRAGMENT float4 frag(Buffer<U> @u) { return {}; }",
         "'u' has another type in another stage; rename one"},
    });
}

TEST_CASE("faulty stream structs are refused", "[stages]") {
    const std::string transform = "VFX_TRANSFORM needs a float3x4 in a struct marked VFX_INSTANCED";
    expect_refusals({
        {with_streams("S { VFX_STREAM(UV) float2 uv; float @x; }"),
         "this field is no stream; mark it with VFX_STREAM(name) or VFX_OWN_STREAM"},
        {with_streams("S { VFX_STREAM(Centre) float3 @c; }"), "Unity has no stream 'Centre'; did you mean Center?"},
        {with_streams("S { VFX_STREAM(Center) float2 @c; }"),
         "the stream Center is a float3; give the field that type"},
        {with_streams("S { VFX_OWN_STREAM int @i; }"), "a stream holds one to four floats; convert it in the stage"},
        {with_streams("VFX_INSTANCED VFX_MESH @S { VFX_STREAM(UV) float2 uv; }"),
         "streams are either VFX_INSTANCED or VFX_MESH; remove one"},
        {with_streams("S { VFX_TRANSFORM float3x4 @m; }"), transform},
        {with_streams("VFX_INSTANCED S { VFX_TRANSFORM float4x4 @m; }"), transform},
        {with_streams("S { VFX_STREAM(UV) float2 a; VFX_STREAM(UV) float2 @b; }"),
         "the stream UV stands twice; remove one"},
        {with_streams("S { " + numbered("VFX_OWN_STREAM float4 s{}; ", 8) + "VFX_STREAM(UV) float2 @uv; }"),
         "the stream UV does not fit: Unity has 8 TEXCOORDs, and it would be TEXCOORD8.xy; remove a stream"},
        {with_streams("VFX_MESH S { VFX_STREAM(Center) float3 @c; }"),
         "only particles have the stream Center; remove it, or VFX_MESH"},
    });
}

TEST_CASE("results that the next step cannot take are refused", "[stages]") {
    const std::string position = "VFX_POSITION marks one float4; remove it here";
    const std::string result = "a fragment stage returns a float4, or a struct of one float4 and at most a VFX_DEPTH "
                               "float and a VFX_DISCARD bool";
    const auto returning = [](const std::string& fields) {
        return vertex + "struct R { " + fields + " }; VFX_FRAGMENT R @frag() { return {}; }";
    };
    expect_refusals({
        {"VFX_VERTEX float4 @vert() { return {}; }",
         "a vertex is a struct of the values that the next stage takes; return one"},
        {"struct @W { float4 p; }; VFX_VERTEX W vert() { return {}; }",
         "the rasteriser needs a clip position; mark a float4 with VFX_POSITION"},
        {"struct W { VFX_POSITION float3 @p; }; VFX_VERTEX W vert() { return {}; }", position},
        {vertex_returning("VFX_POSITION float4 @q;"), position},
        {vertex_returning("bool @b;"), "the type bool cannot pass between stages; use float or integer vectors"},
        {vertex_returning("float3x3 @m;"),
         "the type float3x3 cannot pass between stages; use float or integer vectors"},
        {vertex + "VFX_FRAGMENT float3 @frag() { return {}; }", result},
        {vertex + "VFX_FRAGMENT void @frag() {}", result},
        {returning("float4 a, b;"), result},
        {returning("VFX_DEPTH float d;"), result},
        {returning("float4 c; VFX_DISCARD float d;"), result},
    });
}

TEST_CASE("faulty geometry stages are refused", "[stages]") {
    const std::string triangle = "a geometry stage takes its triangle as an array<V, 3>";
    const std::string geometry = "VFX_GEOMETRY Strip<V, 3> ";
    expect_refusals({
        {vertex + "VFX_GEOMETRY V @g(array<V, 3> c) { return {}; }", "a geometry stage returns a Strip<Vertex, N>"},
        {vertex + geometry + "g(array<V, 2> @c) { return {}; }", triangle},
        {vertex + geometry + "g(array<U, 3> @c) { return {}; }", triangle},
        {with_streams("VFX_INSTANCED S { VFX_STREAM(Position) float3 p; }") + geometry + "@g() { return {}; }",
         "a geometry stage cannot follow VFX_INSTANCED streams; remove one of them"},
    });
}

TEST_CASE("unknown render state is refused with the choices", "[stages]") {
    const auto marked = [](const std::string& marker) {
        return vertex + marker + " VFX_FRAGMENT float4 @frag() { return {}; }";
    };
    expect_refusals({
        {marked("VFX_BLEND(One, Alpha)"),
         "VFX_BLEND does not take 'Alpha'; choose from Zero, One, SrcColor, OneMinusSrcColor, DstColor, "
         "OneMinusDstColor, SrcAlpha, OneMinusSrcAlpha, DstAlpha, OneMinusDstAlpha"},
        {marked("VFX_CULL(None)"), "VFX_CULL does not take 'None'; choose from Off, Front, Back"},
        {marked("VFX_DEPTH_TEST(Off)"), "VFX_DEPTH_TEST does not take 'Off'; choose from Never, Less, Equal, LEqual, "
                                        "Greater, NotEqual, GEqual, Always"},
        {marked("VFX_DEPTH_WRITE(Yes)"), "VFX_DEPTH_WRITE does not take 'Yes'; choose from Off, On"},
    });
}

TEST_CASE("each limit of a pipeline can be reached and not passed", "[stages]") {
    const auto compute = [](const std::string& threads, const std::string& parameters) {
        return "VFX_COMPUTE(" + threads + ") void " + parameters + " {}";
    };
    const auto block = [](int vectors, const std::string& name) {
        return fmt::format("struct B {{ array<float4, {}> a; }}; ", vectors) + vertex_taking("B " + name);
    };
    const auto strip = [](int vertices, const std::string& name) {
        return vertex + fmt::format("VFX_GEOMETRY Strip<V, {}> {}() {{ return {{}}; }}", vertices, name);
    };
    const std::string threads = "VFX_COMPUTE takes a whole number from 1 to 1024";
    const std::string room = "a strip has room for 3 to 256 vertices, and at most 1024 scalars in all";
    expect_accepted(
        {compute("1024", "run(" + numbered("RWBuffer<float> b{}, ", 7) + "VFX_COUNT(4194304) RWBuffer<float> b)"),
         vertex_taking(numbered("U u{}, ", 11) + "U last"), block(1024, "b"), strip(146, "g"),
         vertex_returning(numbered("float v{}; ", 15))});
    expect_refusals({
        {compute("0", "@run(RWBuffer<float> b)"), threads},
        {compute("1.5", "@run(RWBuffer<float> b)"), threads},
        {compute("1025", "@run(RWBuffer<float> b)"), threads},
        {vertex_taking("VFX_COUNT(4194305) Buffer<float> @b"), "VFX_COUNT takes a whole number from 1 to 4194304"},
        {compute("1", "@run(" + numbered("RWBuffer<float> b{}, ", 8) + "RWBuffer<float> b)"),
         "this takes 9 buffers to write, and GPUs promise a stage only 8; join some"},
        {"VFX_VERTEX V @vert(" + numbered("U u{}, ", 12) + "U last) { return {}; }",
         "this takes 13 uniform blocks, and GPUs promise a stage only 12; join some"},
        {block(1025, "@b"), "this block takes 16400 bytes, and GPUs promise only 16384; use a Buffer"},
        {strip(2, "@g"), room},
        {strip(147, "@g"), room}, // V has seven scalars.
        {vertex_returning(numbered("float v{}; ", 15) + "float @last;"),
         "at most 15 values pass between stages; join some into float4s"},
    });
}

TEST_CASE("derivatives are refused where a pixel has no neighbours", "[stages]") {
    const std::string lone = "only a fragment stage has neighbours to take a derivative or mip level from; use "
                             "sample_level, or pass the value in";
    const std::string some = "only some pixels may get here, so this has no neighbours to take a derivative or mip "
                             "level from; move it before the branch, or use sample_level or sample_grad";
    expect_refusals({
        {"VFX_VERTEX V vert(Texture2D t) { return {t.@sample(float2(0.0f))}; }", lone},
        {"VFX_EXPORT float f(float x) { return @fwidth(x); }", lone},
        {fragment_doing("if (v.uv.x > 0) { c = t.@sample(v.uv); }"), some},
        {fragment_doing("if (v.uv.x > 0) { return c; } c.x = @ddx(v.uv.y);"), some},
        {fragment_doing("c.x = v.uv.x > 0 ? @ddy(v.uv.y) : 0.0f;"), some},
        {fragment_doing("for (int i = 0; i < 4; ++i) { c.x += @ddx(v.uv.y); if (v.uv.x > 0) { break; } }"), some},
        {"float slope(float x) { return x > 0 ? @ddx(x) : x; } " + fragment_doing("c.x = slope(v.uv.x);"), some},
    });
    expect_accepted({fragment_doing("if (u.x > 0 && v.k > 0) { c = t.sample(v.uv); }"),
                     fragment_doing("if (v.uv.x > 0) { c = t.sample_level(v.uv, 0.0f); } c.x += ddx(v.uv.y);")});
}

} // namespace
} // namespace stage_refusals_test
