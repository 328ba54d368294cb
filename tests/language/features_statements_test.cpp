#include "support/effect.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

TEST_CASE("control flow means what C++ says", "[language][gpu]") {
    const testing::Effect effect(R"(
VFX_EXPORT int fall_through(int x) {
    int sum = 0;
    switch (x) {
    case 0: sum += 1; [[fallthrough]];
    case 1: sum += 2; break;
    default: sum += 4; [[fallthrough]];
    case -3:
        sum += 8;
        if (x < 0) { break; }
        [[fallthrough]];
    case 4:
    case 5: return sum + 16;
    case 6:;
    }
    return -sum;
}
VFX_EXPORT int2 do_while(int x) {
    int sum = 0;
    do {
        if (x % 2 == 0) { continue; }
        sum += x;
        if (sum > 8) { break; }
    } while (++x < 4);
    return {sum, x};
}
void raise_to_one(int& x) { if (x > 0) { return; } x = 1; }
VFX_EXPORT int early_return(int x) {
    raise_to_one(x);
    for (int i = 1;; ++i) {
        for (int j = 1; j <= i; ++j) {
            if (i * j >= x) { return i * 10 + j; }
        }
    }
}
int advance(int& x) { return x += 2; }
VFX_EXPORT int4 conditions(int x) {
    int4 n;
    while (int left = x--) { n.x += left; }
    if (int rest = n.x % 4; rest == 2) { n.y = 100; } else { n.y = rest; }
    for (int i = 0; advance(x) < 6; advance(i)) {
        if (i == 2) { continue; }
        n.z += i + 1;
    }
    switch (x++) { case 7: n.w = x; }
    return n;
}
VFX_EXPORT int4 range_for(int x) {
    int grid[2][2] = {{1, 2}, {3, x}};
    int4 n;
    for (auto& row : grid) { for (int& cell : row) { cell *= 2; } }
    for (int cell : grid[0]) { grid[0][1] = 9; n.x = n.x * 10 + cell; }
    int row = 1;
    for (int cell : grid[row]) { row = 0; n.y += cell; }
    for (int item : array{x, 0, 7, 1}) {
        if (item == 0) { continue; }
        if (item == 1) { break; }
        n.z += item;
    }
    for (int i = 0; i < 3; ++i) { int fresh[2] = {}; fresh[0] += x; n.w += fresh[0]; }
    return n;
}
int set_five(int& x) { x = 5; return 1; }
VFX_EXPORT int4 sequenced(int x) {
    int a[2] = {7, 7};
    int i = 0;
    a[i++] = i;
    int k = x;
    const int shifted = k++ << k;
    x += set_five(x);
    (++k) *= 10;
    k += (i++, i);
    return {a[0], shifted, x, k};
})");
    effect.expect("fall_through", "[0], [1], [2], [-3], [4], [5], [6]", "-3, -2, 28, -8, 16, 16, 0");
    effect.expect("do_while", "[0], [9], [6]", "[4, 4], [9, 9], [0, 7]");
    effect.expect("early_return", "[-4], [5]", "11, 32");
    effect.expect("conditions", "[3], [2]", "[6, 100, 6, 8], [3, 3, 6, 8]");
    effect.expect("range_for", "[4]", "[29, 14, 11, 12]");
    effect.expect("sequenced", "[2]", "[0, 16, 6, 42]");
}

TEST_CASE("operators and conversions mean what C++ says", "[language][gpu]") {
    const testing::Effect effect(R"(
VFX_EXPORT array<int, 12> signed_operators(int a, int b) {
    return {a + b, a - b, a * b, a / b, a % b, a << b, a >> b, a & b, a | b, a ^ b, ~a, - -a};
}
VFX_EXPORT array<uint, 8> unsigned_operators(uint a, uint b) {
    return {a + b, b - a, a * b, a / b, a % b, a << b, a >> b, -a};
}
VFX_EXPORT int2 compound(int2 v) {
    v += 7; v -= 1; v *= 6; v /= 4; v %= 7; v <<= 3; v |= 5; v &= ~1; v ^= 2; v >>= 1;
    return v++;
}
VFX_EXPORT array<bool, 8> comparisons(int a, uint b) {
    return {a < 1, a <= -1, a > 1, a >= 0, a == -1, a != -1, uint(a) < b, !a};
}
VFX_EXPORT uint4 bit_casts(float x, uint bits) {
    return {asuint(x), __builtin_bit_cast(uint, -x), uint(asfloat(bits)), uint(asint(float2(x, -x)).y >> 31)};
}
VFX_EXPORT array<int, 7> conversions(float x, int i, bool b) {
    const int truncated = x;
    const bool nonzero = x;
    const uint wrapped = i;
    int scaled = 3;
    scaled *= 1.5f;
    i += x;
    b += 2;
    return {truncated, nonzero, wrapped > 5u, scaled, i, b + b, int2(float2(x, -x)).y};
}
VFX_EXPORT float4 without_suffix(float x) {
    const float3 v = float3(x, 0.5, 1) * 0.25 + max(x, 0.0);
    x *= 1.5;
    return {v.x + 1.0 / 4, x > 0.5 ? 1.0 : x, lerp(x, 1.0, 0.5), v.y};
}
VFX_EXPORT array<float4, 5> swizzle_writes(float4 v, int i) {
    array<float4, 5> w{v, v, v, v, v};
    w[0].wzyx = w[0];
    w[1].xy = w[1].yx;
    w[1].ba += v.xy;
    w[2].rgb *= w[2].g;
    w[3].zw = w[3].yx = v.zw;
    w[4][i] = 9;
    w[4].xw = 0;
    return w;
})");
    effect.expect("signed_operators", "[-13, 2]", "[-11, -15, -26, -6, -1, -52, -4, 2, -13, -15, 12, -13]");
    effect.expect("unsigned_operators", "[4294967295, 4]",
                  "[3, 5, 4294967292, 1073741823, 3, 4294967280, 268435455, 1]");
    effect.expect("compound", "[[1, -9]]", "[15, -13]");
    effect.expect("comparisons", "[-1, 1]", "[true, true, false, false, true, false, false, false]");
    effect.expect("bit_casts", "[1, 1088421888]", "[1065353216, 3212836864, 7, 4294967295]");
    effect.expect("conversions", "[-2.75, -1, true]", "[-2, 1, 1, 4, -3, 2, 2]");
    effect.expect("without_suffix", "[2]", "[2.75, 1, 2, 2.125]");
    effect.expect("swizzle_writes", "[[1, 2, 3, 4], 2]",
                  "[[4, 3, 2, 1], [2, 1, 4, 6], [2, 4, 6, 4], [4, 3, 3, 4], [0, 2, 9, 0]]");
}

} // namespace
} // namespace language_test
