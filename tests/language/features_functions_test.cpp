#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

TEST_CASE("overloads, constants and templates resolve as in C++", "[language][gpu]") {
    const testing::Effect effect(R"(
namespace one { int pick(int x) { return x + 1; } struct Tag { int v; }; int found(Tag t) { return -t.v; } }
namespace two::inner { int pick(int x) { return x + 2; } }
namespace { int pick(int x) { return x + 3; } }
VFX_EXPORT int4 namespaces(int x) { return {one::pick(x), two::inner::pick(x), pick(x), found(one::Tag{x})}; }

int kind(int) { return 1; }
int kind(uint) { return 2; }
int kind(float) { return 3; }
int kind(float3, int extra = kind(0u) * 2) { return extra; }
VFX_EXPORT array<int, 6> overloads(int x) {
    return {kind(x), kind(x + 1u), kind(x * 1.0f), kind(float3(x)), kind(float3(x), x), kind(x > 0)};
}
constexpr int square(int x) { return x * x; }
consteval int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
constexpr auto squares = [] {
    array<int, 5> table{};
    for (int i = 0; i < 5; ++i) { table[i] = square(i); }
    return table;
}();
constexpr float3 colours[2] = {{1, 2, 3}, float3(4)};
static_assert(squares[4] == 16);
VFX_EXPORT int4 constants(int i) {
    static constexpr int local[2][2] = {{1, 2}, {3, 4}};
    return {squares[i] + square(i), fibonacci(10), int(colours[i & 1].z), local[i & 1][i >> 1]};
}
template <int N> int power(int x) { if constexpr (N == 0) { return 1; } else { return x * power<N - 1>(x); } }
template <class... T> int total(T... parts) { return (0 + ... + parts); }
template <class T> T twice(T x) { return x + x; }
template <> int twice(int) { return -1; }
template <class T, int N = 3> struct Stack {
    T items[N]{};
    int count = 0;
    void push(T item) { items[count++] = item; }
    T pop() { return items[--count]; }
    T& top() { return items[count - 1]; }
};
VFX_EXPORT array<int, 6> templates(int x) {
    Stack<int2> stack;
    stack.push(x);
    stack.push({1, 2});
    stack.top().y += 5;
    return {power<3>(x), total(x, 2, 3) + total(), int(twice(0.5f * x)), twice(x), stack.pop().y, Stack<int, 1>{}.count};
})");
    effect.expect("namespaces", "[10]", "[11, 12, 13, -10]");
    effect.expect("overloads", "[9]", "[1, 2, 3, 4, 9, 1]");
    effect.expect("constants", "[3], [0]", "[18, 55, 4, 4], [0, 55, 3, 1]");
    effect.expect("templates", "[3]", "[27, 8, 3, -1, 7, 0]");
    CHECK_THAT(testing::refusal_of("static_assert(sizeof(float3) == 16, \"padded\");"),
               Catch::Contains("test.vfx.hpp:3:") && Catch::Contains("padded"));
}

TEST_CASE("includes, -I and -D give shared code and variants", "[language][gpu]") {
    const testing::Sandbox box;
    box.must("mkdir shared effects");
    box.write("shared/gain.hpp", "#pragma once\ninline int gain(int x) { return x * GAIN; }\n");
    box.write("effects/offset.hpp", "#include <gain.hpp>\nconstexpr int offset = 100;\n");
    box.write("effects/a.vfx.hpp", testing::effect_source(R"(#include "offset.hpp"
#include <gain.hpp>
#ifdef FLIP
VFX_EXPORT int f(int x) { return offset - gain(x); }
#else
VFX_EXPORT int f(int x) { return offset + gain(x); }
#endif)"));
    box.write("cases.json", "[[2]]");
    const std::string eval = "vfxgen eval effects/a.vfx.hpp --function f --input cases.json ";
    for (const std::string target : {"source", "cpp", "glsl", "hlsl", "msl"}) {
        CHECK(box.must(eval + "-I shared -D GAIN=3 --target " + target) == "[106]\n");
    }
    CHECK(box.must(eval + "-Ishared -DGAIN=4 -DFLIP --target hlsl") == "[92]\n");
    CHECK(box.run(eval + "-D GAIN=3 --target source").status == 2);

    box.must("vfxgen gen effects/a.vfx.hpp -I shared -D GAIN=3 -o out");
    const std::string verify = "vfxgen verify effects/a.vfx.hpp --samples 20 --generated out -I shared ";
    CHECK(box.run(verify + "-D GAIN=3").status == 0);
    CHECK(box.run(verify + "-D GAIN=4").status == 1);
}

TEST_CASE("what computes a constexpr variable may be any C++", "[language][gpu]") {
    const testing::Effect effect(R"(
        constexpr int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
        constexpr float halved(const char* text) { double x = 1; while (*text++ != 0) { x /= 2; } return float(x); }
        VFX_EXPORT float f(float x) {
            constexpr int count = fibonacci(9);
            constexpr float share = halved("abc");
            return x * float(count) + share;
        })");
    effect.expect("f", "[2]", "68.125");
}

} // namespace
} // namespace language_test
