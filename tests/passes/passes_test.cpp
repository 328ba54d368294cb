// Each pass alone, on the smallest source that shows its job.
#include "support/lowered.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/fingerprint.hpp"
#include "vfxgen/passes/bind_resources.hpp"
#include "vfxgen/passes/check_markers.hpp"
#include "vfxgen/passes/column_major.hpp"
#include "vfxgen/passes/final_returns.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/pass.hpp"
#include "vfxgen/passes/signed_wrap.hpp"
#include "vfxgen/passes/words.hpp"
#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/targets/glsl/bit_functions.hpp"
#include "vfxgen/targets/glsl/opengl_limits.hpp"
#include "vfxgen/targets/glsl/struct_depth.hpp"
#include "vfxgen/targets/hlsl/buffers.hpp"
#include "vfxgen/targets/hlsl/for_fxc.hpp"
#include "vfxgen/targets/hlsl/ports.hpp"

#include <catch2/catch.hpp>

namespace testing::pass_tests {
namespace {

using namespace vfxgen;
using Catch::Contains;

/// The body of `f` after the pass.
std::string after(passes::Pass pass, const std::string& source) {
    ir::Module module = lowered(source).module;
    passes::run({&pass, 1}, module);
    return body_of(module, "f");
}

ir::Shader first_entry(const std::string& source, pipeline::Api api = {}) {
    const targets::Unit unit = lowered(source);
    return pipeline::build_entry(unit.module, unit.pipeline, unit.pipeline.entries.at(0), api);
}

TEST_CASE("the validator runs after a pass, in a release build too", "[passes]") {
    const passes::Pass breaks_types = [](ir::Module& module) { module.functions.back().result = ir::int_type; };
    CHECK_THROWS_WITH(after(breaks_types, "VFX_EXPORT float f(float x) { return x; }"),
                      Contains("return of another type"));
}

TEST_CASE("signed arithmetic is done in uint where it may overflow", "[passes]") {
    const auto [body, expected] = GENERATE(table<std::string, std::string>({
        {"return a * b + 1;", "int(uint(a) * uint(b) + 1u)"},
        {"return -a;", "int(0u - uint(a))"},
        {"return a << 3;", "int(uint(a) << 3u)"},
        {"return (a & 0xFFFF) * (b & 0xFFFF);", "int(uint(a & 65535) * uint(b & 65535))"},
        {"for (int i = 0; i <= a; ++i) { b ^= i; } return b;", "i = int(uint(i) + 1u)"},
        {"for (int i = 0; i < a; i += 2) { b ^= i; } return b;", "i = int(uint(i) + 2u)"},
        {"for (int i = 0; i < 9; ++i) { i = a; } return b;", "i = int(uint(i) + 1u)"},
        {"if (a < 9) { a = b; ++a; } return a;", "a = int(uint(a) + 1u)"},
        {"if (a < 9) { while (b > a) { b = a + 1; a = b ^ 5; } } else { ++a; } return a;", "a = int(uint(a) + 1u)"},
        {"int i = 0; for (; i < 9; ++i) { b ^= i; } return i * a;", "int(uint(i) * uint(a))"},
    }));
    CHECK_THAT(after(passes::wrap_signed_overflow, "VFX_EXPORT int f(int a, int b) { " + body + " }"),
               Contains(expected));
}

TEST_CASE("signed arithmetic that cannot overflow is left alone", "[passes]") {
    const std::string body =
        GENERATE("for (int i = 0; i < a; ++i) { b ^= i + 1; } return b;",
                 "for (int i = 7; i >= 0; i -= 2) { b ^= i * 100 - 3; } return b;", "while (a < b) { ++a; } return a;",
                 "const int low = a & 255; return low * low - b % 7;", "return clamp(a, -4, 4) * (b >> 20);");
    CHECK_THAT(after(passes::wrap_signed_overflow, "VFX_EXPORT int f(int a, int b) { " + body + " }"),
               !Contains("uint"));
}

TEST_CASE("a matrix by columns swaps products and indices", "[passes]") {
    CHECK(
        after(passes::to_column_major, "VFX_EXPORT float f(float2x3 m, float3 v) { return mul(m, v).x + m[1][2]; }") ==
        "    return mul(v, m).x + m[2].y;\n");
}

TEST_CASE("a function that ends in a loop gets a return", "[passes]") {
    CHECK_THAT(
        after(passes::end_with_returns, "VFX_EXPORT int f(int n) { while (true) { if (n > 3) { return n; } n = 4; } }"),
        Catch::EndsWith("    }\n    return 0;\n"));
}

TEST_CASE("a part that is passed by reference is copied in and out", "[passes]") {
    const ir::Module module =
        lowered("void grow(float& x) { x += 1.0f; }\nVFX_EXPORT float2 f(float2 v) { grow(v.y); return v; }").module;
    CHECK(body_of(module, "f") == "    float x = v.y;\n    test_grow(x);\n    v.y = x;\n    return v;\n");
}

TEST_CASE("a range that holds no value is refused", "[passes]") {
    ir::Module module = lowered("VFX_EXPORT float f(VFX_RANGE(0, 1) float x) { return x; }").module;
    CHECK_NOTHROW(passes::check_markers(module));
    module.functions.back().locals[0].markers = {{ir::Mark::Range, ir::Range{2, 1}}};
    CHECK_THROWS_AS(passes::check_markers(module), Error);
}

TEST_CASE("names are legal everywhere, and give way to those of an entry point", "[passes]") {
    ir::Module module =
        lowered("float fade(float input) { return input; }\nVFX_EXPORT float f(float x) { return fade(x); }").module;
    CHECK(body_of(module, "test_fade") == "    return input_1;\n");
    passes::give_way_to(module, {"test_fade", "test_fade_1"});
    CHECK(body_of(module, "f") == "    return test_fade_2(x);\n");
}

TEST_CASE("a value becomes its words, and comes back from them", "[passes]") {
    const ir::Module module = lowered("struct P { float2 a; bool b; };\nVFX_EXPORT P f(P p) { return p; }").module;
    const ir::Expr value = ir::local(module.functions.back(), 0);
    std::vector<ir::Expr> words;
    passes::to_words(module, value, words);
    REQUIRE(words.size() == 3);
    CHECK(std::ranges::all_of(words, [](const ir::Expr& word) { return word.type == ir::uint_type; }));
    std::span<const ir::Expr> unread = words;
    CHECK(passes::from_words(module, value.type, unread).type == value.type);
    CHECK(unread.empty());
}

TEST_CASE("a large block is read in place, and only what is written is copied", "[passes]") {
    const ir::Shader shader = first_entry(R"(struct Table { array<float4, 64> values; int start; };
        float4 at(const Table& table, uint i) { return table.values[i]; }
        VFX_COMPUTE(1) void f(VFX_THREAD_INDEX uint i, Table table, RWBuffer<float4> result) {
            table.start = 2;
            result[i] = at(table, i) * float(table.start);
        })");
    CHECK(body_of(shader.module, "test_at_u_table") == "    return u_table.values[int(i)];\n");
    CHECK_THAT(body_of(shader.module, "f"), Contains("int table_start = u_table.start;") && !Contains("values"));
}

TEST_CASE("a fingerprint covers callees and tables, and no private name", "[passes]") {
    const auto of = [](const std::string& name, const std::string& entry) {
        return ir::fingerprints_of(
                   lowered(fmt::format(
                               "constexpr array<float, 2> table{{1, {1}}};\nfloat {0}(int i) {{ return table[i]; }}\n"
                               "VFX_EXPORT float f(int i) {{ return {0}(i); }}",
                               name, entry))
                       .module)
            .functions.back();
    };
    CHECK(of("a", "2") == of("b", "2"));
    CHECK(of("a", "2") != of("a", "3"));
}

TEST_CASE("FXC gets a case for each component that may be written", "[passes]") {
    CHECK_THAT(after(hlsl::avoid_fxc_faults, "VFX_EXPORT float2 f(float2 v, int i) { v[i] = 1.0f; return v; }"),
               Contains("if (i == 1) {") && !Contains("v[i]"));
}

TEST_CASE("HLSL computes a value before it stores it in the buffer that it reads", "[passes]") {
    ir::Shader shader =
        first_entry("VFX_COMPUTE(1) void f(VFX_THREAD_INDEX uint i, RWBuffer<float2> b) { b[i] = b[i].yx; }");
    hlsl::avoid_buffer_faults(shader.module);
    CHECK_THAT(body_of(shader.module, "f"), Contains("item = b[i].value.yx;"));
}

TEST_CASE("the members of HLSL's blocks keep apart", "[passes]") {
    ir::Shader shader = first_entry(R"(struct A { float b_c; }; struct B { float c; };
        VFX_COMPUTE(1) void f(VFX_THREAD_INDEX uint i, A a, B a_b, RWBuffer<float> r) { r[i] = a.b_c + a_b.c; })");
    hlsl::separate_block_members(shader.module);
    CHECK_THAT(body_of(shader.module, "main"), Contains("u_a.b_c}") && Contains("u_a_b.c_1}"));
}

TEST_CASE("an HLSL entry point takes its inputs in a struct", "[passes]") {
    ir::Shader shader = first_entry("VFX_COMPUTE(1) void f(VFX_THREAD_INDEX uint i, RWBuffer<uint> r) { r[i] = i; }");
    const cross::Chunks structs = hlsl::pass_ports_as_structs(shader, {});
    ir::validate(shader.module);
    REQUIRE(structs.size() == 1);
    CHECK_THAT(structs[0].text, Contains("uint3 thread_id : SV_DispatchThreadID;"));
    CHECK(body_of(shader.module, "main") == "    f(stage_input.thread_id.x);\n");
}

TEST_CASE("OpenGL calls functions to count and reverse bits", "[passes]") {
    CHECK(
        after(glsl::supply_bit_functions, "VFX_EXPORT uint2 f(uint2 v) { return countbits(v) + reversebits(v.x); }") ==
        "    return vfx_count_bits2(v) + vfx_reverse_bits(v.x);\n");
}

TEST_CASE("OpenGL refuses arrays of arrays", "[passes]") {
    CHECK_THROWS_AS(
        after(glsl::refuse_nested_arrays, "VFX_EXPORT float f(array<array<float, 2>, 2> a) { return a[0][1]; }"),
        Error);
}

TEST_CASE("structs that nest too deep for WebGL are opened", "[passes]") {
    CHECK_THAT(after(glsl::flatten_deep_structs,
                     R"(struct A { float x; }; struct B { A a; }; struct C { B b; }; struct D { C c; };
        struct E { float y; D d; float z; };
        VFX_EXPORT float f(float x) { const E e{1, {{{{x}}}}, 2}; return e.d.c.b.a.x + e.z; })"),
               Contains("return e.d_c.b.a.x + e.z;"));
}

} // namespace
} // namespace testing::pass_tests
