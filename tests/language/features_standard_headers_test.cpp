#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>

namespace language_test {
namespace {

constexpr const char* standard_library_user = R"(
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <type_traits>
#include <utility>
VFX_EXPORT std::array<float, 8> maths(float x) {
    return {std::round(x), std::rint(x), std::fmod(x, 2.0f), std::copysign(3.0f, x), std::abs(x), std::floor(x),
            std::lerp(x, 0.5f, 0.5f), std::clamp(x, -1.0f, 1.0f)};
}
VFX_EXPORT std::array<std::uint32_t, 7> bits(std::uint32_t x) {
    return {uint(std::popcount(x)), uint(std::countl_zero(x)), uint(std::countr_zero(x)), std::rotl(x, 30),
            std::rotr(x, -1), std::has_single_bit(x), std::bit_cast<uint>(std::numbers::pi_v<float>)};
}
template <class T> int kind(T) { if constexpr (std::is_floating_point_v<T>) { return 1; } else { return 2; } }
VFX_EXPORT std::array<int, 7> containers(std::int32_t x) {
    std::array<int, 3> a{};
    a.fill(x);
    for (uint i = 0; i < a.size(); ++i) { a[i] += int(i); }
    std::swap(a.front(), a.back());
    const int old = std::exchange(a[1], 9);
    const auto [low, high] = std::pair{std::min(x, 0), std::max(x, 0)};
    return {a[0], a[1], a[2], old, high - low, kind(x) * 10 + kind(1.0f), std::numeric_limits<int>::min()};
}
VFX_EXPORT std::array<int, 4> lists(int x) {
    const int three[] = {x, 0, 0};
    const std::array two{x, x};
    return {std::min({4, x, 2 * x}), std::max({4, x, 2 * x}), int(std::size(three)), int(std::ssize(two))};
})";

TEST_CASE("the standard headers give the standard's results", "[language][gpu]") {
    const testing::Effect effect(standard_library_user);
    effect.expect("maths", "[-2.5]", "[-3, -2, -0.5, -3, 2.5, -3, -1, -1]");
    effect.expect("bits", "[12], [0]", "[2, 28, 2, 3, 24, 0, 1078530011], [0, 32, 32, 0, 0, 0, 1078530011]");
    effect.expect("containers", "[4]", "[6, 9, 4, 5, 4, 21, -2147483648]");
    effect.expect("lists", "[3]", "[3, 6, 3, 2]");
}

// The oracle reads vfxgen's own standard headers, so it cannot show that they match the real ones.
TEST_CASE("the real standard headers give the same results", "[language]") {
    const testing::Sandbox box;
    box.write("main.cpp", testing::effect_source(standard_library_user) + R"(
int main() {
    return maths(-2.5f) != std::array<float, 8>{-3, -2, -0.5f, -3, 2.5f, -3, -1, -1} ||
           bits(12) != std::array<uint, 7>{2, 28, 2, 3, 24, 0, 1078530011} ||
           bits(0) != std::array<uint, 7>{0, 32, 32, 0, 0, 0, 1078530011} ||
           containers(4) != std::array<int, 7>{6, 9, 4, 5, 4, 21, -2147483647 - 1} ||
           lists(3) != std::array<int, 4>{3, 6, 3, 2};
})");
    box.must(R"(g++ -std=c++20 -I "$PROJECT/lib" main.cpp -o main)");
    CHECK(box.run("./main").status == 0);
}

TEST_CASE("std::pow takes a negative base to a whole power", "[language][gpu]") {
    const testing::Effect effect(R"(
        #include <cmath>
        VFX_EXPORT float4 f(float x, int n) { return {std::pow(x, 2), std::pow(x, n), std::pow(x, -n), std::pow(x, 0u)}; }
        VFX_EXPORT float large(float x) { return std::pow(x, 1); })");
    effect.expect("f", "[-2, 3]", "[4, -8, -0.125, 1]");
    effect.expect("f", "[0, 0]", "[0, 1, 1, 1]");
    effect.expect("large", "[-1267650600228229401496703205376.0]", "-1267650600228229401496703205376.0", 1e23);
}

TEST_CASE("range-for takes a braced list, which holds copies", "[language][gpu]") {
    const testing::Effect effect(R"(
        #include <initializer_list>
        VFX_EXPORT int f(int x) { int sum = 0; for (int e : {1, x, x * 2}) { sum = sum * 10 + e; ++x; } return sum; })");
    effect.expect("f", "[3]", "136");
}

TEST_CASE("std::move and std::forward yield the object itself", "[language][gpu]") {
    const testing::Effect effect(R"(
        #include <utility>
        void spend(int&& n) { n -= 1; }
        template <class T> void pass(T&& n) { spend(std::forward<T>(n)); }
        VFX_EXPORT int f(int x) { spend(std::move(x)); pass(std::move(x)); pass(x + 0); return x; })");
    effect.expect("f", "[5]", "3");
}

} // namespace
} // namespace language_test
