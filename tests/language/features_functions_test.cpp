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

TEST_CASE("lambdas keep their captures when they are passed to templates", "[language][gpu]") {
    const testing::Effect effect(R"(
template <class Field> float march(float start, Field field) {
    for (int i = 0; i < 3; ++i) { start += field(start); }
    return start;
}
float wall(float at) { return 6 - at; }
VFX_EXPORT float3 distance_field(float goal) {
    int steps = 0;
    const float halfway = march(0, [goal, &steps](float at) { ++steps; return (goal - at) * 0.5f; });
    return {halfway, steps, march(0, wall)};
}
template <class F> int by_value(F f) { f(); return f(); }
template <class F> int by_reference(F& f) { f(); return f(); }
VFX_EXPORT int4 mutable_state(int x) {
    auto next = [x]() mutable { return ++x; };
    auto copy = next;
    return {by_value(next), by_reference(next), next(), copy() * 10 + x};
}
VFX_EXPORT int4 capture_time(int x) {
    int a[2] = {x, 2};
    const auto early = [=] { return a[0]; };
    const auto late = [&] { return a[0]; };
    const auto nested = [&, k = x + 1](auto by) { return [&] { return a[1] += k * by; }(); };
    a[0] = 9;
    return {early(), late(), nested(10), a[1]};
}
struct Tally {
    int value;
    int2 count(int k) {
        const auto add = [this, k] { value += k; };
        add();
        const auto snapshot = [*this] { return value; };
        add();
        return {snapshot(), value};
    }
};
VFX_EXPORT int2 captured_this(int x) { return Tally{x}.count(3); })");
    effect.expect("distance_field", "[8]", "[7, 3, 6]");
    effect.expect("mutable_state", "[1]", "[3, 3, 4, 21]");
    effect.expect("capture_time", "[1]", "[1, 9, 22, 22]");
    effect.expect("captured_this", "[1]", "[4, 7]");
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

TEST_CASE("a mutable field changes in const objects, and each copy of a lambda has its own", "[language][gpu]") {
    const testing::Effect effect(R"(
        struct Counter { mutable int n; int next() const { return ++n; } };
        VFX_EXPORT int4 f(int x) {
            const auto first = [counter = Counter{x}] { return counter.next(); };
            const auto second = first;
            first();
            constexpr Counter constant{10};
            const Counter& temporary = Counter{20};
            constant.next();
            temporary.next();
            return {first(), second(), constant.n, temporary.n};
        })");
    effect.expect("f", "[1]", "[3, 2, 11, 21]");
}

TEST_CASE("a lambda sees what its arguments did to its captures", "[language][gpu]") {
    const testing::Effect effect(R"(
        VFX_EXPORT int2 f(int x) {
            const auto add = [&](int k) { return x += k; };
            const int first = add(add(1));
            return {first, add(x++)};
        })");
    effect.expect("f", "[2]", "[6, 13]");
}

} // namespace
} // namespace language_test
