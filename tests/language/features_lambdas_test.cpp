#include "support/effect.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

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

TEST_CASE("functions return lambdas, which combine into distance fields", "[language][gpu]") {
    const testing::Effect effect(R"(
        constexpr auto sphere(float radius) { return [=](float3 p) { return length(p) - radius; }; }
        constexpr auto ground() { return [](float3 p) { return p.y; }; }
        constexpr auto moved(auto field, float3 by) { return [=](float3 p) { return field(p - by); }; }
        auto merged(const auto& a, const auto& b) { return [a, b](float3 p) { return min(a(p), b(p)); }; }
        constexpr auto ball = sphere(2);
        const auto table = [values = array<float, 2>{floor(1.5f), 7}](int i) { return values[i]; };
        VFX_EXPORT float4 f(float r, int i) {
            const auto scene = merged(moved(sphere(r), float3(0, 8, 0)), ground());
            r = 3;
            const auto chosen = i > 0 ? sphere(r) : ball;
            return {scene(float3(0, 6, 0)), scene(float3(0, 0.5f, 0)), chosen(float3(0, 0, 4)), table(i)};
        })");
    effect.expect("f", "[1, 1], [0.5, 0]", "[1, 0.5, 1, 7], [1.5, 0.5, 2, 1]", 1e-5);
}

TEST_CASE("structs and arrays hold lambdas", "[language][gpu]") {
    const testing::Effect effect(R"(
        template <class F> struct Counted {
            F f;
            int calls = 0;
            int first = f(0);
            int operator()(int x) { ++calls; return f(x); }
        };
        template <class F> struct Scaled {
            explicit Scaled(const F& g) : f(g), scale(f(1)) {}
            F f;
            int scale;
        };
        auto adder(int k) { return [k](int x) { return x + k; }; }
        VFX_EXPORT array<int, 6> f(int k, int i) {
            Counted counted{[k](int x) { return x * k + 1; }};
            k += 10;
            counted(counted(1));
            const Scaled scaled(adder(k));
            const array<decltype(adder(0)), 2> adders{adder(100), adder(200)};
            const auto& kept = adders[i];
            i = 1 - i;
            int sum = 0;
            for (const auto& each : adders) { sum += each(1); }
            return {counted(2), counted.calls, counted.first, scaled.f(scaled.scale), kept(i), sum};
        })");
    effect.expect("f", "[3, 0]", "[7, 3, 1, 27, 101, 302]");
}

TEST_CASE("a lambda captures a function that was passed by name", "[language][gpu]") {
    const testing::Effect effect(R"(
        int twice(int x) { return 2 * x; }
        int square(int x) { return x * x; }
        int sum_to(int n, const auto& term) { int sum = 0; for (int i = 1; i <= n; ++i) { sum += term(i); } return sum; }
        template <class F> int shifted_sum(F term, int by) {
            const auto shifted = [&](int i) { return term(i + by); };
            return sum_to(3, [=](int i) { return shifted(i) + sum_to(1, term); });
        }
        VFX_EXPORT int2 f(int by) { return {shifted_sum(twice, by), shifted_sum(square, by)}; })");
    effect.expect("f", "[1]", "[24, 32]");
}

} // namespace
} // namespace language_test
