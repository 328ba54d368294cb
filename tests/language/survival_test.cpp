#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace language_rules_test {
namespace {

using Catch::Contains;
using testing::Run;
using testing::Sandbox;

void write_hazards(const Sandbox& box) {
    box.write("a.vfx.hpp", testing::effect_source(
                               R"(VFX_EXPORT int spin(VFX_RANGE(3, 3) int n) { while (n != 0) { n ^= 1; } return n; }
VFX_EXPORT int share(VFX_RANGE(0, 3) int n) { return 12 / n; }
VFX_EXPORT int rest(VFX_RANGE(0, 3) int n) { return 12 % n; }
VFX_EXPORT float invert(VFX_RANGE(0, 1) float x) { return 1 / x; }
VFX_EXPORT float pick(VFX_RANGE(0, 3) int i) { const float a[3] = {1, 2, 3}; return a[i]; }
VFX_EXPORT float3 put(VFX_RANGE(0, 3) int i) { float3 v; v[i] = 1; return v; }
VFX_EXPORT int idle(VFX_RANGE(1, 1) int n) { for (;;) {} }
VFX_EXPORT float fine(float x) { return 2 * x; })"));
}

Run evaluate(const Sandbox& box, const std::string& function, const std::string& cases, const std::string& target) {
    return box.run(
        fmt::format("echo '{}' | vfxgen eval a.vfx.hpp --function {} --target {} --input -", cases, function, target));
}

std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

TEST_CASE("verify names the function and input of each hazard, and checks the rest", "[language][gpu]") {
    const Sandbox box;
    write_hazards(box);
    const Run run = box.run("vfxgen verify a.vfx.hpp --samples 100");
    CHECK(run.status == 1);
    const std::string endless = "this loop does not end within the limit of 50000 passes for one call";
    const std::vector<std::pair<std::string, std::string>> findings{
        {"3:46: error: 'spin' is not portable: " + endless, "n = 3"},
        {"4:57: error: 'share' is not portable: integer division by zero", "n = 0"},
        {"5:56: error: 'rest' is not portable: integer division by zero", "n = 0"},
        {"6:61: error: 'invert' is not portable: division by zero", "x = 0.0"},
        {"7:87: error: 'pick' is not portable: index 3 is out of bounds for 3 elements", "i = 3"},
        {"8:60: error: 'put' is not portable: index 3 is out of bounds for 3 elements", "i = 3"},
        {"9:46: error: 'idle' is not portable: " + endless, "n = 1"},
    };
    for (const auto& [message, input] : findings) {
        REQUIRE_THAT(run.out, Contains("a.vfx.hpp:" + message + "\n"));
        const std::size_t next_input = run.out.find("input:", run.out.find(message));
        CHECK_THAT(first_line(run.out.substr(next_input)), Catch::EndsWith(" " + input));
    }
    CHECK_THAT(run.out, Contains("1 agrees, 7 not portable."));
}

TEST_CASE("eval refuses a case that would crash, on any target", "[language][gpu]") {
    const Sandbox box;
    write_hazards(box);
    const std::string target = GENERATE("source", "cpp", "hlsl");
    const auto [function, cases, message] = GENERATE(table<std::string, std::string, std::string>({
        {"share", "[[1], [0]]", "4:57: error: integer division by zero, in case 2 of 'share' (n = 0)"},
        {"pick", "[[3]]", "7:87: error: index 3 is out of bounds for 3 elements, in case 1 of 'pick' (i = 3)"},
        {"put", "[[-100000000]]",
         "8:60: error: index -100000000 is out of bounds for 3 elements, in case 1 of 'put' (i = -100000000)"},
    }));
    const Run run = evaluate(box, function, cases, target);
    CHECK(run.status == 1);
    CHECK(run.out.empty());
    CHECK(first_line(run.err) == "a.vfx.hpp:" + message);
}

TEST_CASE("eval stops an endless loop on the CPU", "[language]") {
    const Sandbox box;
    write_hazards(box);
    const Run run = evaluate(box, "spin", "[[1], [3]]", "source");
    CHECK(run.status == 1);
    CHECK(first_line(run.err) ==
          "a.vfx.hpp:3:16: error: case 2 of 'spin' (n = 3) did not return within 3 s; make sure that its loops end");
}

TEST_CASE("eval keeps an endless loop from the device", "[language][gpu]") {
    const Sandbox box;
    write_hazards(box);
    const Run run = evaluate(box, "spin", "[[1], [3]]", "msl");
    CHECK(run.status == 1);
    CHECK(first_line(run.err) == "a.vfx.hpp:3:46: error: this loop does not end within the limit of 50000 passes for "
                                 "one call, in case 2 of 'spin' (n = 3)");
}

TEST_CASE("eval warns of a float division by zero and gives the result", "[language]") {
    const Sandbox box;
    write_hazards(box);
    const Run run = evaluate(box, "invert", "[[0], [2]]", "source");
    CHECK(run.status == 0);
    CHECK(run.out == "[\"inf\",\n 0.5]\n");
    CHECK(first_line(run.err) == "a.vfx.hpp:6:61: warning: division by zero, in case 1 of 'invert' (x = 0.0)");
}

} // namespace
} // namespace language_rules_test
