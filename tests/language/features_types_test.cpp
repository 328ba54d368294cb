#include "support/effect.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

TEST_CASE("structs have members, constructors, operators and bases", "[language][gpu]") {
    const testing::Effect effect(R"(
class Counter {
public:
    Counter(int start = 3) : value_(start * 2) {}
    Counter(int a, int b) : Counter(a + b) { ++value_; }
    int value() const { return value_; }
    static int limit() { return 50; }
    Counter& add(int k) { value_ += k; return *this; }
    Counter& operator+=(const Counter& other) { return add(other.value_); }
    Counter operator++(int) { const Counter old = *this; ++value_; return old; }
    Counter operator-() const { Counter r = *this; r.value_ = -value_; return r; }
    int operator()(int k) const { return value_ * k; }
    explicit operator bool() const { return value_ != 0; }
    bool operator==(const Counter&) const = default;
    friend Counter operator+(Counter a, Counter b) { return a += b; }
private:
    int value_;
};
VFX_EXPORT int4 members(int x) {
    Counter a(x), b(x, 1), many[2];
    a.add(1).add(10);
    return {a.value(), b.value(), many[1].value(), Counter::limit()};
}
struct Cells {
    int cells[3];
    int& operator[](int i) { return cells[i]; }
};
VFX_EXPORT array<int, 6> operators(int x) {
    Counter a(x);
    const Counter old = a++;
    Cells c{};
    c[x] = 4;
    c[x] += 1;
    return {(-old + a).value(), a(3), a ? 1 : 0, a != old, c.cells[2], c.cells[1]};
}
struct Settings { int a = 1; int b = a * 2; float2 c{3, 4}; int d[2] = {b}; };
VFX_EXPORT array<Settings, 2> initialisers(int x) { return {Settings{.a = x, .c = {5, 6}}, Settings{}}; }

struct Body { int mass = 1; void grow() { ++mass; } int weight() const { return mass * 10; } };
struct Tint { int shade; Tint(int s) : shade(s) {} };
struct Spark : Body, Tint {
    int mass = 7;
    Spark(int s) : Tint(s + 1) {}
    int weight() const { return Body::weight() + mass; }
};
void darken(Tint& tint) { tint.shade *= 2; }
VFX_EXPORT int4 inheritance(int x) {
    Spark spark(x);
    const Body sliced = spark;
    const Body& base = spark;
    spark.grow();
    darken(spark);
    return {spark.weight(), base.weight(), sliced.mass, spark.shade};
}
enum class Mode : uint { Add = 1, Blend = 4, Both };
enum Side { Left = -1, Middle, Right };
constexpr Mode operator|(Mode a, Mode b) { return Mode(uint(a) | uint(b)); }
VFX_EXPORT int enums(bool both) {
    using enum Mode;
    switch (both ? Add | Blend : Blend) {
    case Both: return Left;
    case Blend: return Right + 2;
    default: return Middle;
    }
}
struct Two { int a, b; };
VFX_EXPORT array<int, 6> bindings(int x) {
    Two two{x, 2};
    auto [a, b] = two;
    auto& [c, d] = two;
    a += 10;
    d += 20;
    two = {two.b, two.a};
    int list[2] = {x, 3};
    auto [first, second] = list;
    list[1] = 0;
    return {a, b, c, d, first, second};
}
VFX_EXPORT int4 references(int i) {
    int a[3] = {1, 2, 3};
    int& element = a[i];
    const int& temporary = i + 1;
    i = 2;
    element += 10;
    auto copy = element;
    auto& same = element;
    same += 100;
    return {a[1], a[i], temporary, copy};
}
struct Grid { int cells[2][3]; };
Grid raised(Grid grid) { grid.cells[1][2] += 10; return grid; }
VFX_EXPORT array<Grid, 2> nested_arrays(Grid grid) { return {raised(grid), grid}; })");
    effect.expect("members", "[2]", "[15, 7, 6, 50]");
    effect.expect("operators", "[2]", "[1, 15, 1, 1, 5, 0]");
    effect.expect("initialisers", "[4]", R"([{"a": 4, "b": 8, "c": [5, 6], "d": [8, 0]},
                                             {"a": 1, "b": 2, "c": [3, 4], "d": [2, 0]}])");
    effect.expect("inheritance", "[2]", "[27, 20, 1, 6]");
    effect.expect("enums", "[true], [false]", "-1, 3");
    effect.expect("bindings", "[5]", "[15, 2, 22, 5, 5, 3]");
    effect.expect("references", "[1]", "[112, 3, 2, 12]");
    effect.expect("nested_arrays", R"([{"cells": [[1, 2, 3], [4, 5, 6]]}])",
                  R"([{"cells": [[1, 2, 3], [4, 5, 16]]}, {"cells": [[1, 2, 3], [4, 5, 6]]}])");
}

} // namespace
} // namespace language_test
