// Shapes that random programs have shown to be hard to print.
#include "support/effect.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

TEST_CASE("a swizzle is stored only after all of its value is computed", "[language][gpu]") {
    const testing::Effect effect(R"(
float twice(float x) { return 2 * x; }
float2 doubled(float2 x) { return 2 * x; }
VFX_EXPORT float3 listed(float3 v) { v.zx = float2(7, twice(v.z + 1)); return v; }
VFX_EXPORT float3 whole(float3 v) { v.zx = doubled(v.xz + 1); return v; }
VFX_EXPORT float3 turned(float3 v) { v.zx = doubled(v.zx + 1).yx; return v; }
VFX_EXPORT float3 repeated(float3 v) { v.zx = twice(v.z + 1); return v; }
VFX_EXPORT float3 swapped(float3 v) { v.zx = float2(v.x, v.z); return v; }
int less(int x) { return x - 1; }
VFX_EXPORT int3 indexed(int3 v) { int3 a[2] = {v, v}; a[less(a[0].x + 0 * v.y)].xy = int2(2, 9); return a[0]; })");
    effect.expect("listed", "[[1, 2, 3]]", "[8, 2, 7]");
    effect.expect("whole", "[[1, 2, 3]]", "[8, 2, 4]");
    effect.expect("turned", "[[1, 2, 3]]", "[8, 2, 4]");
    effect.expect("repeated", "[[1, 2, 3]]", "[8, 2, 8]");
    effect.expect("swapped", "[[1, 2, 3]]", "[3, 2, 1]");
    effect.expect("indexed", "[[1, 2, 3]]", "[2, 9, 3]");
}

TEST_CASE("an array of one array of matrices keeps every matrix", "[language][gpu]") {
    const testing::Effect effect(R"(
constexpr float2x2 a = float2x2(1, 2, 3, 4), b = float2x2(5, 6, 7, 8);
constexpr float2x2 table[2][1][2] = {{{a, b}}, {{b, a}}};
struct Holder { float2x2 m[1][2]; };
VFX_EXPORT float local(int i) { float2x2 m[1][2] = {{a, b}}; m[0][i][0].x += 10; return m[0][1][0].x + m[0][1][1].y; }
VFX_EXPORT float shared(int i) { return table[i][0][i][1].x + 10 * table[1 - i][0][i][0].y; }
VFX_EXPORT float held(int i) { Holder h[2] = {{}, {{{a, b}}}}; return h[i].m[0][i][1].x + h[0].m[0][i][0].x; })");
    effect.expect("local", "[1]", "23");
    effect.expect("shared", "[1]", "63");
    effect.expect("held", "[1]", "7");
}

TEST_CASE("a choice between swizzles can be swizzled", "[language][gpu]") {
    const testing::Effect effect(R"(
VFX_EXPORT int3 plain(int4 v, bool c) { return (c ? int2(v.yz) : int2(v.wx)).yyx; }
VFX_EXPORT int2 nested(int4 v, bool c) { return (c ? int2(v.yz) : v.x > 0 ? int2(v.wx) : int2(v.xx)).yx; }
VFX_EXPORT int2 selected(int4 v, bool c) { return select(c, v.yz, v.wx).yx; })");
    effect.expect("plain", "[[1, 2, 3, 4], true]", "[3, 3, 2]");
    effect.expect("nested", "[[1, 2, 3, 4], false]", "[1, 4]");
    effect.expect("selected", "[[1, 2, 3, 4], true]", "[3, 2]");
}

TEST_CASE("an array that a call fills twice gets two names", "[language][gpu]") {
    testing::Effect(R"(array<int, 2> pair(int x) { return {x, x + 1}; }
VFX_EXPORT int f(int x) { auto v = pair(x); const int v_value = v[1]; v = {v[1], 2 * v[0]}; v = pair(v[1]); return v[1] + v_value; })")
        .expect("f", "[3]", "11");
}

} // namespace
} // namespace language_test
