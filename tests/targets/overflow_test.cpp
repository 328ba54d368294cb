// Signed overflow wraps, whatever flags the generated C++ is compiled with.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::overflow {
namespace {

using Catch::Contains;

const char* const hashes = R"(VFX_EXPORT int scramble(VFX_RANGE(0, 100000) int n) { return n * 1103515245 / 5; }
VFX_EXPORT bool coin(VFX_RANGE(1, 100000) int n) { return n * 1103515245 > 0; }
VFX_EXPORT float lattice(VFX_RANGE(0, 100000) int n) {
    n = (n << 13) ^ n;
    return float((n * (n * n * 15731 + 789221) + 1376312589) & 0x7fffffff) / 2147483648.0f;
}
VFX_EXPORT int2 extremes(int2 v) { v.x++; return int2(abs(v.x), -v.y) - int2(0, 1); })";

TEST_CASE("the generated C++ wraps under any optimiser, and is clean under UBSan", "[targets]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(hashes));
    box.write("main.cpp", R"(#include "out/a.gen.hpp"
#include <cstdio>
int main(int one, char**) {
    const vfx::int2 v = a::extremes({2147483646 + one, -2147483647 - one});
    std::printf("%d %d %.4f %d %d", a::coin(one + 1), a::scramble(one + 1), a::lattice(one + 6), v.x, v.y);
})");
    const std::string flags = GENERATE("-O2", "-fsanitize=undefined -fno-sanitize-recover=all");
    box.must(R"(vfxgen gen a.vfx.hpp -o out && g++ -std=c++20 -I"$PROJECT/lib" main.cpp )" + flags);
    CHECK(box.must("./a.out") == "0 -417587361 0.4385 -2147483648 2147483647");
    CHECK_THAT(box.read("out/a.metal"), Contains("int(uint(n) * 1103515245u) > 0"));
}

TEST_CASE("verify notes a signed overflow, and suggests uint", "[targets][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(std::string(hashes) + R"(
        VFX_COMPUTE(64) void fill(VFX_THREAD_INDEX int i, RWBuffer<int> b) { b[i] = i * 1103515245; })"));
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 200");
    CHECK(found.failures.empty());
    CHECK_THAT(found.run.out, Contains("a.vfx.hpp:4:61: note: this int overflows") && Contains("so use uint"));
    for (const Json& check : found.checks) {
        INFO(check["name"]);
        CHECK(check.contains("notes") == (check["name"] != "extremes"));
    }
}

} // namespace
} // namespace testing::overflow
