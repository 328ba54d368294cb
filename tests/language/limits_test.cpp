#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace language_rules_test {
namespace {

using Catch::Contains;

/// `count` copies of `pattern`, in which {0} counts from 0 and {1} from 1.
std::string repeated(const std::string& pattern, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) {
        text += fmt::format(fmt::runtime(pattern), i, i + 1);
    }
    return text;
}

std::string exported(const std::string& statements) { return "VFX_EXPORT float f(float x) { " + statements + " }"; }

testing::Run generate(const std::string& body) {
    const testing::Sandbox box;
    box.write("a.vfx.hpp", testing::effect_source(body));
    return box.run("vfxgen gen a.vfx.hpp -o out");
}

void expect_limit(const std::string& body, const std::string& message) {
    const testing::Run run = generate(body);
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Catch::StartsWith("a.vfx.hpp:") && Contains("error: " + message + "\n"));
    CHECK(run.err.size() < 10'000);
}

std::string too_large() {
    return "this function grows past 200000 operations once its calls are inlined, as GPUs do; use loops in place of "
           "repeated code";
}

TEST_CASE("deep brackets are refused", "[language]") {
    const std::string message = "bracket nesting level exceeded maximum of 256";
    expect_limit(exported("return " + std::string(20'000, '(') + "x" + std::string(20'000, ')') + ";"), message);
    expect_limit(exported(std::string(20'000, '{') + std::string(20'000, '}') + " return x;"), message);
    CHECK(generate(exported("return " + std::string(200, '(') + "x" + std::string(200, ')') + ";")).status == 0);
}

TEST_CASE("long chains of operators are refused", "[language]") {
    const std::string too_deep = "this expression is nested too deeply; split it";
    expect_limit(exported("return " + repeated("- ", 30'000) + "x;"),
                 "this expression has more than 20000 tokens; split it");
    expect_limit(exported("return " + repeated("- ", 5000) + "x;"), too_deep);
    expect_limit(exported("return x" + repeated(" + x", 5000) + ";"), too_deep);
    CHECK(generate(exported("return x" + repeated(" + x", 1000) + ";")).status == 0);
}

TEST_CASE("deep statements are refused", "[language]") {
    const std::string message =
        "statements are nested more than 100 deep, counting each 'else if'; use a switch or split the function";
    const std::string branch = "if (x < {0}) return {0}; else\n";
    expect_limit(exported(repeated(branch, 200) + "return x;"), message);
    expect_limit(exported(repeated(branch, 20'000) + "return x;"), message);
    expect_limit(exported(repeated("for (;;) ", 200) + "return x;"), message);
    CHECK(generate(exported(repeated(branch, 90) + "return x;")).status == 0);
}

TEST_CASE("macros that double are refused", "[language]") {
    const std::string doubling = repeated("#define A{1} A{0} A{0}\n", 40);
    expect_limit("#define A0 + x\n" + doubling + exported("return x A40;"),
                 "this expression has more than 20000 tokens; split it");
    expect_limit("#define A0 ;;;;;;;;;;;;;;;;\n" + doubling + "A40",
                 "this file expands to more than 2000000 tokens; split it");
}

TEST_CASE("endless templates and includes are refused", "[language]") {
    expect_limit("template <int N> float g(float x) { return g<N + 1>(x); }\n" + exported("return g<0>(x);"),
                 "recursive template instantiation exceeded maximum depth of 1024");
    const testing::Sandbox box;
    box.write("a.vfx.hpp", "#include \"a.vfx.hpp\"\n");
    const testing::Run run = box.run("vfxgen gen a.vfx.hpp -o out");
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Contains("a.vfx.hpp:1:10: error: #include nested too deeply\n"));
}

TEST_CASE("call trees that are too deep or too wide are refused", "[language]") {
    const std::string leaf = "float g0(float x) { return x + 1; }\n";
    const std::string twice = "float g{1}(float x) {{ return g{0}(g{0}(x)); }}\n";
    expect_limit(leaf + repeated(twice, 40) + exported("return g40(x);"), too_large());
    expect_limit(leaf + repeated("float g{1}(float x) {{ return g{0}(x); }}\n", 1100) + exported("return g1100(x);"),
                 "calls are nested more than 1000 deep; flatten them");
    CHECK(generate(leaf + repeated(twice, 10) + exported("return g10(x);")).status == 0);
}

TEST_CASE("code that lowering would copy too often is refused", "[language]") {
    expect_limit(exported("switch (int(x)) {" + repeated("case {0}: x += {0};\n", 1000) + "} return x;"), too_large());
    expect_limit(exported("for (; x < 9; x += 1" + repeated(" + x", 500) + ") {" +
                          repeated("if (x == {0}) continue;\n", 500) + "} return x;"),
                 too_large());
}

TEST_CASE("a source that keeps Clang busy is stopped", "[language]") {
    expect_limit("struct S0 { float a; };\n" + repeated("struct S{1} {{ S{0} a, b; }};\n", 40) +
                     exported("S40 s{}; return x;"),
                 "this took more than 8 s to compile; look for a macro, template or struct that doubles at each step");
}

TEST_CASE("a file that is too large is refused", "[language]") {
    expect_limit(std::string(std::size_t{4} << 20U, '\n'), "this file is larger than the limit of 4 MiB");
}

} // namespace
} // namespace language_rules_test
