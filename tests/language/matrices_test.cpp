#include "support/effect.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace language_rules_test {
namespace {

using testing::Effect;

/// One call gives every product of a square matrix.
std::string square_products(const std::string& side) {
    return "constexpr int n = " + side + R"(;
using M = matrix<n, n>;
using V = vector<float, n>;
struct Products { V column, row; M product, turned; float volume; };
VFX_EXPORT Products products(M a, M b, V v) { return {mul(a, v), mul(v, a), mul(a, b), transpose(a), determinant(a)}; })";
}

TEST_CASE("products of 2x2 matrices", "[language][gpu]") {
    const Effect effect(square_products("2"));
    effect.expect("products", "[[[1, 2], [3, 4]], [[0, 1], [2, 0]], [1, 10]]",
                  R"({"column": [21, 43], "row": [31, 42], "product": [[4, 1], [8, 3]], "turned": [[1, 3], [2, 4]],
                      "volume": -2})");
    effect.expect_agreement();
}

TEST_CASE("products of 3x3 matrices", "[language][gpu]") {
    const Effect effect(square_products("3"));
    effect.expect("products", "[[[1, 2, 3], [4, 5, 6], [7, 8, 0]], [[0, 1, 0], [0, 0, 1], [2, 0, 0]], [1, 10, 100]]",
                  R"({"column": [321, 654, 87], "row": [741, 852, 63], "product": [[6, 1, 2], [12, 4, 5], [0, 7, 8]],
                      "turned": [[1, 4, 7], [2, 5, 8], [3, 6, 0]], "volume": 27})");
    effect.expect_agreement();
}

TEST_CASE("products of 4x4 matrices", "[language][gpu]") {
    const Effect effect(square_products("4"));
    effect.expect("products",
                  R"([[[1, 2, 3, 4], [4, 5, 6, 1], [7, 8, 0, 2], [0, 0, 0, 3]],
                      [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [2, 0, 0, 0]], [1, 10, 100, 1000]])",
                  R"({"column": [4321, 1654, 2087, 3000], "row": [741, 852, 63, 3214],
                      "product": [[8, 1, 2, 3], [2, 4, 5, 6], [4, 7, 8, 0], [6, 0, 0, 0]],
                      "turned": [[1, 4, 7, 0], [2, 5, 8, 0], [3, 6, 0, 0], [4, 1, 2, 3]], "volume": 81})");
    effect.expect_agreement();
}

TEST_CASE("products of matrices that are not square", "[language][gpu]") {
    const Effect effect(R"(
struct Products { float3 column; float4 row; float4x3 turned; float3x3 gram; float3x2 narrow; float2x3 corner; };
VFX_EXPORT Products products(float3x4 m, float4 v) {
    const float4x2 pick(1, 0, 0, 0, 0, 0, 0, 2);
    return {mul(m, v), mul(v.xyz, m), transpose(m), mul(m, transpose(m)), mul(m, pick), float2x3(m)};
})");
    effect.expect("products", "[[[1, 2, 3, 4], [5, 6, 7, 8], [9, 0, 1, 2]], [1, 10, 100, 1000]]",
                  R"({"column": [4321, 8765, 2109], "row": [951, 62, 173, 284],
                      "turned": [[1, 5, 9], [2, 6, 0], [3, 7, 1], [4, 8, 2]],
                      "gram": [[30, 70, 20], [70, 174, 68], [20, 68, 86]],
                      "narrow": [[1, 8], [5, 16], [9, 4]], "corner": [[1, 2, 3], [5, 6, 7]]})");
    effect.expect_agreement();
}

TEST_CASE("matrix constructors take rows", "[language][gpu]") {
    const Effect effect(R"(
struct Built { float3 column; float3x4 scalars; float2x2 rows, zero, corner; };
VFX_EXPORT Built build(float3 v, float4x4 big) {
    constexpr float3x3 counting(1, 2, 3, 4, 5, 6, 7, 8, 9);
    return {mul(counting, v), float3x4(v.x, 2, 3, 4, 5, v.y, 7, 8, 9, 10, 11, v.z), float2x2(v.yx, int2(3, 4)),
            float2x2(), (float2x2)big};
})");
    effect.expect("build", "[[1, 0, 0], [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, 16]]]",
                  R"({"column": [1, 4, 7], "scalars": [[1, 2, 3, 4], [5, 0, 7, 8], [9, 10, 11, 0]],
                      "rows": [[0, 1], [3, 4]], "zero": [[0, 0], [0, 0]], "corner": [[1, 2], [5, 6]]})");
}

TEST_CASE("a matrix index names a row, to read or to write", "[language][gpu]") {
    const Effect effect(R"(
void negate(float4& row) { row = -row; }
VFX_EXPORT float4 read(float3x4 m, VFX_RANGE(0, 2) int r, VFX_RANGE(0, 3) int c) {
    return float4(m[r][c], m[0].w, m[r].yx);
}
VFX_EXPORT float3x4 write(float3x4 m, VFX_RANGE(0, 2) int r, VFX_RANGE(0, 3) int c) {
    m[0] = m[r];
    m[r][c] = 20;
    m[1].wx += float2(30, 40);
    negate(m[r]);
    return m;
})");
    const std::string arguments = "[[[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12]], 2, 1]";
    effect.expect("read", arguments, "[10, 4, 10, 9]");
    effect.expect("write", arguments, "[[9, 10, 11, 12], [45, 6, 7, 38], [-9, -20, -11, -12]]");
    effect.expect_agreement();
}

TEST_CASE("matrix operators work per component", "[language][gpu]") {
    const Effect effect(R"(
VFX_EXPORT array<float2x2, 10> combine(float2x2 a, float2x2 b) {
    float2x2 c = a;
    c *= b;
    c += 1;
    c -= a;
    c /= 2;
    return {a + b, a - b, a * b, a / b, -a, 2 * a + 1, 8 / b, c, mul(2, mul(a, 3)), (float2x2)b[0].y};
})");
    effect.expect("combine", "[[[1, 2], [3, 4]], [[2, 4], [8, 1]]]",
                  R"([[[3, 6], [11, 5]], [[-1, -2], [-5, 3]], [[2, 8], [24, 4]], [[0.5, 0.5], [0.375, 4]],
                      [[-1, -2], [-3, -4]], [[3, 5], [7, 9]], [[4, 2], [1, 8]], [[1, 3.5], [11, 0.5]],
                      [[6, 12], [18, 24]], [[4, 4], [4, 4]]])");
}

} // namespace
} // namespace language_rules_test
