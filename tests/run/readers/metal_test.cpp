// The reader of MSL refuses what Metal refuses, and no more.
#include "support/stages.hpp"
#include "vfxgen/run/readers/metal.hpp"
#include "vfxgen/support/embedded.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/msl/metal_names.hpp"

#include <catch2/catch.hpp>

#include <regex>

namespace testing::metal_reader {
namespace {

using Catch::Contains;

constexpr const char* opening = "#include <metal_stdlib>\nusing namespace metal;\n";

/// Empty if the reader takes the text.
std::string complaint_about(const std::string& text) {
    try {
        vfxgen::readers::check_metal({"a.metal", text});
        return "";
    } catch (const vfxgen::Error& error) {
        return error.what();
    }
}

TEST_CASE("MSL that breaks a rule of Metal's is refused at its line", "[metal]") {
    const auto [text, says] = GENERATE(table<std::string, std::string>({
        {"const float k = 1.0;", "must be in constant memory"},
        {"constexpr float k = 1.0;", "must be in constant memory"},
        {"constant float k = sqrt(2.0);", "a call at file scope"},
        {"constant float2x2 k[1] = {float2x2(1, 0, 0, 1)};", "a table of matrices"},
        {"struct S { float2x2 m; }; constant array<S, 1> k = {};", "a table of matrices"},
        {"void f(float& x) {}", "needs an address space"},
        {"void f(const float3* x) {}", "needs an address space"},
        {"void f(float x) { float& y = x; }", "needs an address space"},
        {"float& f(thread float& x) { return x; }", "needs an address space"},
        {"void f() { constant float k = 1.0; }", "cannot be in constant memory"},
        {"void f(device float x) {}", "cannot be in device memory"},
        {"void g(thread float& x); void f(device float& y) { g(y); }", "in device memory, and 'x' refers to thread"},
        {"void g(constant float& x); void f(float y) { g(y); }", "in thread memory, and 'x' refers to constant"},
        {"void g(thread const float3& v); void f(constant float3x3& m) { g(m[1]); }", "this is in constant memory"},
        {"void g(const device float& x); void f(device float& y) { g(y + 1); }", "this is in thread memory"},
        {"thread float& f(device float* p) { return p[1]; }", "in device memory, and 'f' refers to thread"},
        {"template <class T> void g(thread T& x) {} void f(device int& i) { g(i); }", "this is in device memory"},
        {"void f(constant float& x) { x = 1.0; }", "cannot assign"},
        {"void g(thread float& x); void f(float3 v) { g(v.x); }", "a part of a vector"},
        {"void g(thread float& x); void f(float3 v) { g(v[1]); }", "a part of a vector"},
        {"void f(float3 v) { auto& r = v.xy; }", "a part of a vector"},
        {"struct S { int i; int get() const { return i; } }; int f(constant S& s) { return s.get(); }",
         "no form for an object in constant memory"},
        {"struct S { int i; thread int& get() device { return i; } };", "in device memory, and 'get' refers to thread"},
        {"float f(float x) { return fast::mix(x, x, x); }", "no member named 'mix'"},
        {"int f(int3 v) { return fast::max(v, v).x; }", "no matching function"},
        {"float f() { return sqrt(2); }", "ambiguous"},
        {"float3 f(int2 v) { return float3(v, 1.0); }", "no matching constructor"},
        {"void f(float2x2 m) { m *= m; }", "no viable overloaded '*='"},
        {"void f(double x) {}", "Metal has no double"},
        {"int main() { return 0; }", "cannot be called 'main'"},
        {"kernel int f() { return 0; }", "a kernel returns nothing"},
        {"kernel void f() {} void g() { f(); }", "a stage cannot be called"},
        {"kernel void f(thread float& x [[buffer(0)]]) {}", "takes a buffer by reference"},
        {"kernel void f(float x [[buffer(0)]]) {}", "takes a buffer by reference"},
        {"float quad(float x) { return x; }", "redefinition of 'quad'"},
        {"float decay(float x) { return x; } float f() { return decay(1.0); }", "ambiguous"},
        {"float divide(float a, float b) { return a; } float f() { return divide(1.0, 2.0); }", "ambiguous"},
        {"struct move {}; move f();", "ambiguous"},
        {"struct S { int CHAR_MAX; };", "expected member name"},
        {"void f(short3 v) {}", "vfxgen_does_not_model_this_type"},
        {"uint f(uint i) { return clz(i); }", "vfxgen does not model this function"},
    }));
    INFO(text);
    CHECK_THAT(complaint_about(opening + text), Catch::StartsWith("a.metal:3:") && Contains(says));
}

TEST_CASE("MSL that keeps Metal's rules is taken", "[metal]") {
    const std::string text =
        GENERATE("constant int k = 2; int f(int i) { switch (i) { case k: return 1; } return 0; }",
                 "constant float3 k[2] = {float3(1.0) * 2.0, float3(as_type<float>(1u))};",
                 "constant float2x2 k = float2x2(1, 0, 0, 1);",
                 "struct S { float3 v; }; S f(device S& a, constant S& b) { a = b; return a; }",
                 "float3 f(device float3& a, constant float3& b, bool c) { return c ? a : c ? b : a * b; }",
                 "void g(device float4& v); void f(device float4x4* m) { g(m[1][2]); }",
                 "void g(thread const float& x); void f(device float3& v, float y) { g(v.x); g(y * 2.0); g(y); }",
                 "struct S { int i; int get() thread const { return i; } int get() constant { return i; } };\n"
                 "int f(constant S& s, S t) { return s.get() + t.get(); }",
                 "void f(float4 c, float2x2 m, float2 v) { c.xyz = c.wzy; v *= m; m *= 2.0; }",
                 "void f() { float quad = 1.0, decay = quad, divide = decay; }",
                 "float2 divide(float2 v, float s) { return v / s; } float2 f() { return divide(float2(1.0), 2.0); }",
                 "float2 rotate(float2 v, float2 by) { return v; } float2 f(float2 v) { return rotate(v, v); }",
                 "float bezier(float t) { return t; } float f() { return bezier(1.0); }");
    CHECK(complaint_about(opening + text).empty());
}

TEST_CASE("a name that MSL avoids is one that our <metal_stdlib> takes", "[metal]") {
    // The list of names is shared, but the macros and the families of vectors are written twice.
    const std::string list(vfxgen::embedded_text("metal/metal_names.inc"));
    const std::size_t start = list.find('(', list.rfind("VFX_MACROS")) + 1;
    std::string text;
    for (const std::string& macro : vfxgen::split(list.substr(start, list.rfind(')') - start), ',')) {
        text += fmt::format("#ifndef {0}\n#error {0}\n#endif\n", vfxgen::trim(macro));
    }
    CHECK_THAT(text, Contains("#ifndef HALF_MAX\n"));
    CHECK(complaint_about(text).empty());

    for (const std::string name : {"char2", "float16", "packed_half3", "vector_int4", "simd_packed_ulong8", "quad4",
                                   "simd_float4x4", "matrix_half2x3", "half4x4", "ullong2"}) {
        CHECK(vfxgen::msl::file_scope_name(name) == name + "_");
        CHECK_THAT(complaint_about("void " + name + "() {}"), Contains("redefinition"));
    }
}

TEST_CASE("a stage whose index is signed is refused", "[metal][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + "VFX_FRAGMENT inline float4 frag() { return float4(1); }"));
    box.must("vfxgen gen a.vfx.hpp -o out --targets msl");
    box.edit("out/a.vert.metal", "uint vfx_vertex", "int vfx_vertex");
    CHECK_THAT(verdicts(box, "a.vfx.hpp --generated out --targets msl --samples 50").run.out,
               Contains("[[vertex_id]] is unsigned in Metal"));
}

TEST_CASE("a vector's type does not bring Metal's functions into scope", "[metal]") {
    CHECK_THAT(complaint_about("float f(float2 v) { return dot(v, v); }"), Catch::StartsWith("a.metal:1:28: error"));
    CHECK(complaint_about("float f(float2 v) { return metal::dot(v, v * 2.0); }").empty());
}

/// Each of these words is in a part of Metal that vfxgen does not model.
bool is_outside_subset(const std::string& text) {
    static const std::regex words(
        R"(\b(half[234x]*|u?(short|char|long)[234]|u(short|char|long)|u?int(8|16|64)_t|bfloat\w*|volatile|coherent|)"
        R"(function_constant|atomic\w*|simd(group)?_\w+|quad_\w+|threadgroup_barrier|patch\w*|mesh\w*|object_data|)"
        R"(texture(1d|3d|cube|2d_|_b)\w*|depth(2d|cube)\w*|access|filter|raytracing|interpolant|enable_if|)"
        R"(read|gather|get_\w+|bias|gradient2d|calculate_\w+|min_lod_clamp|)"
        R"(modf|frexp|ldexp|clz|ctz|mulhi|(extract|insert)_bits|(un)?pack_\w+|(min|max|median)3|faceforward)\b|)"
        R"(\.sample\(.*int2\()");
    return std::ranges::any_of(vfxgen::split(text, '\n'),
                               [](const std::string& line) { return std::regex_search(line, words); });
}

// These files are not ours to keep, so docs/metal.md says how to run this.
TEST_CASE("SPIRV-Cross's reference MSL is taken, where it keeps to our subset", "[.][metal_references]") {
    const char* folder = std::getenv("VFXGEN_METAL_REFERENCES");
    REQUIRE(folder != nullptr);
    std::size_t taken = 0;
    std::size_t outside = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (!entry.is_regular_file()) {
            continue;
        }
        const std::string text = vfxgen::read_text(entry.path(), std::size_t{1} << 24U);
        if (is_outside_subset(text)) {
            ++outside;
            continue;
        }
        const std::string complaint = complaint_about(text);
        INFO(entry.path().string() << '\n' << complaint);
        // Such a table compiles, and fails only when a pipeline is made.
        CHECK((complaint.empty() || complaint.find("a table of matrices") != std::string::npos));
        taken += complaint.empty() ? 1U : 0U;
    }
    WARN(taken << " files were taken, and " << outside << " are outside the subset");
    CHECK(taken > 0);
}

} // namespace
} // namespace testing::metal_reader
