// Calls in which two references reach one object. Shaders copy arguments in and out, so each needs its own callee.
#include "support/effect.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace language_test {
namespace {

using Catch::Contains;

constexpr const char* changers = "void add(float& a, float& b) { a += 1; b += 10; }\n"
                                 "void grow(float2& v, const float& by) { v.y += by; v.x += by; }\n";

TEST_CASE("two references to one number see each other's changes", "[language][gpu]") {
    const std::vector<std::pair<std::string, std::string>> calls{
        {"add(v.x, v.x)", "[12, 2]"},       {"float& same = v.x; add(v.x, same)", "[12, 2]"},
        {"add(v.x, v.r)", "[12, 2]"},       {"add(v[0], v.x)", "[12, 2]"},
        {"add(v[i], v[i * i])", "[1, 13]"}, {"add(v[i], v[1 - i])", "[11, 3]"},
        {"add(v.x, v.y)", "[2, 12]"},       {"grow(v, v.y)", "[5, 4]"},
        {"grow(v, v[i])", "[5, 4]"},        {"grow(v, float(v.y))", "[3, 4]"},
        {"grow(v, +v.y)", "[3, 4]"},        {"[&](float& a) { a += 1; v.x *= 10; }(v.x)", "[20, 2]"},
    };
    std::string source = changers;
    for (std::size_t i = 0; i < calls.size(); ++i) {
        source += fmt::format("VFX_EXPORT float2 f{}(float2 v, int i) {{ {}; return v; }}\n", i, calls[i].first);
    }
    const testing::Effect effect(source);
    for (std::size_t i = 0; i < calls.size(); ++i) {
        INFO(calls[i].first);
        effect.expect(fmt::format("f{}", i), "[[1, 2], 1]", calls[i].second);
    }
}

TEST_CASE("elements of one array can be swapped by run-time indices", "[language][gpu]") {
    const testing::Effect effect(R"(
        #include <utility>
        struct Deck { int size; array<array<int2, 2>, 2> cards; };
        VFX_EXPORT array<int, 4> sorted(VFX_RANGE(-9, 9) array<int, 4> a) {
            for (int i = 0; i < 4; ++i)
                for (int k = i; k < 4; ++k)
                    if (a[k] <= a[i]) std::swap(a[i], a[k]);
            return a;
        }
        VFX_EXPORT int4 nested(VFX_RANGE(0, 1) int i, VFX_RANGE(0, 1) uint k) {
            Deck deck{4, {{{{{1, 2}, {3, 4}}}, {{{5, 6}, {7, 8}}}}}};
            std::swap(deck.cards[i][k].y, deck.cards[1][i][k]);
            return {deck.cards[1][0], deck.cards[1][1]};
        }
        // The indices are those at the call, though the call changes them.
        VFX_EXPORT int3 indexed_by_itself(VFX_RANGE(0, 2) int3 a) { std::swap(a[a.x], a[0]); return a; })");
    effect.expect("sorted", "[[3, -1, 7, 2]]", "[-1, 2, 3, 7]");
    effect.expect("nested", "[1, 0]", "[5, 7, 6, 8]");
    effect.expect("nested", "[1, 1]", "[5, 6, 7, 8]");
    effect.expect("indexed_by_itself", "[[2, 0, 1]]", "[1, 0, 2]");
    effect.expect_agreement();
    CHECK_THAT(effect.generated("test.glsl"), Contains("void test_swap(inout int whole[4], int a_index, int b_index)"));
    CHECK_THAT(effect.generated("test.gen.hpp"), !Contains("int& a, int& b"));
}

TEST_CASE("an object may be its own argument, also through further calls", "[language][gpu]") {
    const testing::Effect effect(R"(
        struct Pair {
            int a, b;
            Pair& operator+=(const Pair& other) { a += other.b; b += other.a; return *this; }
        };
        void both(Pair& p, Pair& q) { p += q; q += p; }
        VFX_EXPORT int bump(int& a, int& b) { ++a; return b; }
        VFX_EXPORT int2 itself(int n) { Pair p{n, 10}; p += p; return {p.a, p.b}; }
        VFX_EXPORT int2 copied(int n) { Pair p{n, 10}; p += Pair(p); return {p.a, p.b}; }
        VFX_EXPORT int2 deeper(int n) { Pair p{n, 10}; both(p, p); return {p.a, p.b}; }
        VFX_EXPORT int of_an_export(int n) { return bump(n, n); })");
    effect.expect("itself", "[1]", "[11, 21]");
    effect.expect("copied", "[1]", "[11, 11]");
    effect.expect("deeper", "[1]", "[32, 53]");
    effect.expect("of_an_export", "[1]", "2");
    CHECK_THAT(effect.generated("test.hlsl"),
               Contains("int bump(inout int a, int b)") && Contains("int test_bump(inout int a)"));
}

TEST_CASE("lambdas that capture one variable may call each other", "[language][gpu]") {
    const testing::Effect effect(R"(
        template <class F, class G> int in_turn(F f, G g) { f(); const int first = g(); f(); return first * 10 + g(); }
        VFX_EXPORT int inside(int n) { auto bump = [&] { ++n; }; return [&] { bump(); return n; }(); }
        VFX_EXPORT int side_by_side(int n) { return in_turn([&] { ++n; }, [&] { return n; }); })");
    effect.expect("inside", "[1]", "2");
    effect.expect("side_by_side", "[1]", "23");
}

TEST_CASE("an overlap that leaves the order open is refused in the callee", "[language]") {
    CHECK_THAT(testing::refusal_of("int sum(int& a, int& b) { return a++ + b; }\n"
                                   "VFX_EXPORT int f(int n) { return sum(n, n); }"),
               Contains("test.vfx.hpp:3:38: error: one operand changes 'a' and another uses it") &&
                   Contains("test.vfx.hpp:4:34: note: 'sum' is called here"));
}

constexpr const char* choosers =
    "#include <algorithm>\n"
    "struct Box { float2 size; };\n"
    "const Box& larger(const Box& a, const Box& b) { if (a.size.x > b.size.x) { return a; } return b; }\n"
    "const Box& counted(int& n, const Box& a, const Box& b) { if (++n > 1) { return a; } return b; }\n"
    "VFX_EXPORT float2 f(int i, Box a, Box b, Box c) {";

TEST_CASE("a reference chosen at run time is refused if the call may change its object", "[language]") {
    const std::string other =
        GENERATE("i > 0 ? a.size.y : b.size.y", "i > 0 ? a.size[i] : b.size.y", "(i > 0 ? a : b).size.y",
                 "(i > 0 ? c : i < 0 ? a : b).size.y", "std::max(a.size.y, b.size.y)", "larger(a, b).size.y",
                 "counted(i, a, b).size.y");
    INFO(other);
    CHECK_THAT(testing::refusal_of(fmt::format("{}{} grow(a.size, {}); return a.size; }}", changers, choosers, other)),
               Contains("error: this call changes 'a', and also takes a reference that is chosen at run time"));
}

TEST_CASE("a changed variable may choose the reference", "[language][gpu]") {
    const testing::Effect effect(fmt::format(R"({}{}
        grow(a.size, a.size.x > 0 ? b.size.x : c.size.x);
        grow(a.size, (a.size.x > 0 ? b : c).size.y);
        grow(a.size, counted(i, b, c).size.y);
        return a.size; }})",
                                             changers, choosers));
    effect.expect("f", R"([0, {"size": [1, 2]}, {"size": [10, 20]}, {"size": [100, 200]}])", "[231, 232]");
}

} // namespace
} // namespace language_test
