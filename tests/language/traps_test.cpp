// Faults that shader compilers are known for. Reserved names are in features_names_test.cpp.
#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <regex>

namespace language_test {
namespace {

using Catch::Contains;
using testing::Effect;

/// A function body in which $0, $1 and so on stand for the inputs.
struct Trap {
    std::string name;
    std::string type;
    std::string body;
    std::vector<std::string> inputs; ///< C++ literals.
    std::string result;
};

std::string type_of_literal(const std::string& literal) {
    if (literal == "true" || literal == "false") {
        return "bool";
    }
    return literal.ends_with('f') ? "float" : literal.ends_with('u') ? "uint" : "int";
}

/// An exported function that runs the body twice: on its parameters, and with the inputs written as literals.
std::string source_of(const Trap& trap) {
    std::vector<std::string> parameters;
    std::string variable = trap.body;
    std::string literal = trap.body;
    for (std::size_t i = 0; i < trap.inputs.size(); ++i) {
        const std::regex place(fmt::format(R"(\${})", i));
        parameters.push_back(fmt::format("{} input{}", type_of_literal(trap.inputs[i]), i));
        variable = std::regex_replace(variable, place, fmt::format("input{}", i));
        literal = std::regex_replace(literal, place, "(" + trap.inputs[i] + ")");
    }
    return fmt::format("VFX_EXPORT array<{0}, 2> {1}({2}) {{\n"
                       "return {{[&]() -> {0} {{ {3} }}(), []() -> {0} {{ {4} }}()}}; }}\n",
                       trap.type, trap.name, fmt::join(parameters, ", "), variable, literal);
}

Effect expect_traps(const std::string& helpers, const std::vector<Trap>& traps) {
    std::string source = helpers + "\n";
    for (const Trap& trap : traps) {
        source += source_of(trap);
    }
    Effect effect(source);
    for (const Trap& trap : traps) {
        const std::string inputs = fmt::format("[{}]", fmt::join(trap.inputs, ", "));
        effect.expect(trap.name, std::regex_replace(inputs, std::regex(R"([fu]\b)"), ""),
                      fmt::format("[{0}, {0}]", trap.result));
    }
    return effect;
}

TEST_CASE("remainders truncate and ties round to even", "[language][gpu]") {
    expect_traps(
        "",
        {
            {"remainders", "int4", "return {$0 % $1, -$0 % -$1, $0 % -$1, $0 / $1};", {"-7", "3"}, "[-1, 1, -1, -2]"},
            {"vector_remainders",
             "int4",
             "int4 v($0, -$0, $0, $0); v %= int4($1, -$1, -$1, 7); v.wx %= $1; return v;",
             {"-7", "3"},
             "[-1, 1, -1, 0]"},
            {"extreme_remainders",
             "int4",
             "return {($0 - 1) % $1, $0 % 2, ($0 - 1) / 2, int(uint($0) % uint($1))};",
             {"-2147483647", "10"},
             "[-8, -1, -1073741824, 9]"},
            {"float_remainders",
             "float4",
             "return {fmod($0, $1), fmod(-$0, -$1), fmod(float2($0, -$0), float2(-$1, $1))};",
             {"-1.5f", "1.0f"},
             "[-0.5, 0.5, -0.5, 0.5]"},
            {"ties",
             "float4",
             "return {round($0), round(-$0), round(float2($0 + 1, $0 - 2))};",
             {"2.5f"},
             "[2, -2, 4, 0]"},
            {"near_ties",
             "float3",
             "return round(float3($0, $1, $2));",
             {"0.49999997f", "2.5000002f", "8388609.0f"},
             "[0, 3, 8388609]"},
        });
}

TEST_CASE("an operand that C++ skips has no effect, and braces run in order", "[language][gpu]") {
    expect_traps("int bump(int& counter) { return ++counter; }",
                 {
                     {"skipped",
                      "int4",
                      R"(int4 n;
            const bool either = $0 || bump(n.x) > 0;
            const bool both = !$0 && bump(n.y) > 0;
            n.w = $0 ? 5 : bump(n.z);
            n.w += !$0 ? bump(n.z) : either + both;
            return n;)",
                      {"true"},
                      "[0, 0, 0, 6]"},
                     {"taken",
                      "int3",
                      R"(int n = 0;
            const bool either = $0 || bump(n) == 1;
            const int chosen = $0 ? 5 : !$0 && bump(n) == 2 ? bump(n) : 7;
            return {n, either, chosen};)",
                      {"false"},
                      "[3, 1, 3]"},
                     {"guarded",
                      "int2",
                      "int a[2] = {4, 5}, i = $1; return {$0 != 0 ? 12 / $0 : -1, i < 2 && a[i] > 0};",
                      {"0", "9"},
                      "[-1, 0]"},
                     {"braces", "int4", "int n = $0; return int4{bump(n), n, bump(n), n++};", {"0"}, "[1, 1, 2, 2]"},
                 });
}

TEST_CASE("operands whose order C++ leaves open are refused", "[language]") {
    const std::string expression =
        GENERATE("int3(bump(n), bump(n), bump(n)).x", "bump(n) - bump(n)", "n + bump(n)", "max(n++, n)",
                 "pair(bump(n), n)", "(int2(n) * bump(n)).x", "pair([&] { return ++n; }(), n)");
    for (const std::string start : {"x", "0"}) {
        CHECK_THAT(testing::refusal_of("int bump(int& n) { return ++n; } int pair(int a, int b) { return a - b; }\n"
                                       "VFX_EXPORT int f(int x) { int n = " +
                                       start + "; return " + expression + "; }"),
                   Contains("test.vfx.hpp:4:") && Contains("in an order that C++ leaves open"));
    }
}

TEST_CASE("references share and arrays copy", "[language][gpu]") {
    expect_traps(R"(
        void add(float& a, float& b) { a += 1; b += 10; }
        struct Row { int cells[2]; };
        Row doubled(Row row) { for (int& cell : row.cells) { cell *= 2; } return row; }
        int spoil(array<Row, 2> rows) { rows[1].cells[0] = 99; return rows[1].cells[0]; })",
                 {
                     {"aliases",
                      "float3",
                      R"(float3 v = $0;
            float& a = v.x;
            float& b = v.x;
            a += 1;
            b += 10;
            add(v.y, v.z);
            return v;)",
                      {"0.0f"},
                      "[11, 1, 10]"},
                     {"copies",
                      "int4",
                      R"(Row first{{$0, 2}};
            Row copy = first;
            copy.cells[0] += 10;
            const Row twice = doubled(first);
            const array<Row, 2> rows{first, copy};
            const int spoilt = spoil(rows);
            return {first.cells[0], rows[1].cells[0], twice.cells[0], spoilt};)",
                      {"3"},
                      "[3, 13, 6, 99]"},
                 });
}

TEST_CASE("matrices are built from rows and select chooses per component", "[language][gpu]") {
    const std::string matrix = "float3x3 m($0, 2, 3, 4, 5, 6, 7, 8, 9); const float3 x($0, 0, 0); ";
    expect_traps(
        "", {
                {"products",
                 "float3x3",
                 matrix + "return {mul(m, x), mul(x, m), m[1]};",
                 {"1.0f"},
                 "[[1, 4, 7], [1, 2, 3], [4, 5, 6]]"},
                {"written",
                 "float3x3",
                 matrix + "m[$1][0] = 0; m[0] = m[$1]; m[1][$1] = -1; m[1].yx = x.xy; return m;",
                 {"1.0f", "2"},
                 "[[0, 8, 9], [0, 1, -1], [0, 8, 9]]"},
                {"oblong",
                 "float2x2",
                 "const float2x3 m($0, 2, 3, 4, 5, 6); return mul(m, float3x2(1, 0, 0, 1, $0, 0));",
                 {"1.0f"},
                 "[[4, 2], [10, 5]]"},
                {"chosen",
                 "float4",
                 "const bool2 c($0, $1); return {select(c, float2(1, 2), float2(3, 4)), select(!c, int2(1, 2), 7)};",
                 {"true", "false"},
                 "[1, 4, 7, 2]"},
            });
}

/// Whether the innermost loop or switch around some `continue` is a switch. Braces must have their own lines.
bool continues_from_a_switch(const std::string& text) {
    std::vector<bool> in_switch{false};
    bool next = false;
    const std::regex token(R"(\b(switch|for|while|do|continue)\b|\n *[{}])");
    for (std::sregex_iterator at(text.begin(), text.end(), token); at != std::sregex_iterator(); ++at) {
        const std::string word = at->str();
        if (word.ends_with('{')) {
            in_switch.push_back(next);
        } else if (word.ends_with('}')) {
            in_switch.pop_back();
            next = in_switch.back();
        } else if (word != "continue") {
            next = word == "switch";
        } else if (in_switch.back()) {
            return true;
        }
    }
    return false;
}

TEST_CASE("continue in a switch reaches the loop, in a shape that FXC accepts", "[language][gpu]") {
    const Effect effect = expect_traps("", {
                                               {"in_for",
                                                "int",
                                                R"(int sum = 0;
            for (int i = 0; i < 3; ++i) {
                switch ($0) { case 0: sum += 1; continue; default: break; }
                sum += 10;
            }
            return sum;)",
                                                {"0"},
                                                "3"},
                                               {"in_nested_switch",
                                                "int",
                                                R"(int sum = 0;
            int i = 0;
            do {
                switch ($0) {
                case 0:
                    switch (i) { case 1: continue; case 2: if (sum > 0) { continue; } }
                    sum += 1;
                    break;
                case 1: return -1;
                }
                sum += 10;
            } while (++i < 4);
            return sum;)",
                                                {"0"},
                                                "22"},
                                               {"in_default_alone",
                                                "int",
                                                R"(int sum = 0;
            while (sum < 3) {
                switch ($0) { default: sum += 1; if (sum != 3) { continue; } }
                sum += 10;
            }
            return sum;)",
                                                {"0"},
                                                "13"},
                                           });
    CHECK_THAT(effect.generated("test.hlsl"), !Contains("switch ("));
    const std::string glsl = effect.generated("test.glsl");
    CHECK_THAT(glsl, Contains("switch ("));
    CHECK_FALSE(continues_from_a_switch(glsl));
    CHECK(continues_from_a_switch("for (;;)\n{\nswitch (i)\n{\ncase 0:\n{\ncontinue;\n}\n}\n}"));
}

TEST_CASE("float literals keep their 32 bits", "[language][gpu]") {
    expect_traps("", {
                         {"ordinary",
                          "uint4",
                          "return asuint(float4($0, $1, $2, $3));",
                          {"12345.678f", "1e-30f", "0.1f", "-16777215.0f"},
                          "[1178658486, 228737632, 1036831949, 3414163455]"},
                         {"extreme",
                          "uint4",
                          "return asuint(float4($0, $1, $2, $3));",
                          {"3.4028234e38f", "1.1754944e-38f", "1.0000001f", "1e10f"},
                          "[2139095039, 8388608, 1065353217, 1343554297]"},
                     });
}

TEST_CASE("a German locale changes no literal", "[language][gpu]") {
    const testing::Sandbox box;
    // A locale of the test's own, because few machines have de_DE. localedef warns of the missing categories.
    box.write("german", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    std::string characters = "<code_set_name> ASCII\n<escape_char> /\nCHARMAP\n";
    for (int code = 0; code < 128; ++code) {
        characters += fmt::format("<U{0:04X}> /x{0:02x}\n", code);
    }
    box.write("ascii", characters + "END CHARMAP\n");
    box.run("localedef -c -f ./ascii -i ./german ./de_DE");
    const std::string german = R"(env LOCPATH="$PWD" LC_ALL=de_DE )";
    REQUIRE(box.must(german + "printf %.1f 1") == "1,0");

    box.write("a.vfx.hpp", testing::effect_source(
                               "VFX_EXPORT uint3 bits(float x) { return asuint(float3(12345.678f, 1e-30f, x)); }"));
    box.write("cases.json", "[[12345.678]]");
    box.must("vfxgen gen a.vfx.hpp -o plain && " + german + "vfxgen gen a.vfx.hpp -o out && diff -r plain out");
    for (const std::string target : {"source", "cpp", "glsl", "hlsl", "msl"}) {
        CHECK(box.must(german + "vfxgen eval a.vfx.hpp --function bits --input cases.json --target " + target) ==
              "[[1178658486, 228737632, 1178658486]]\n");
    }
}

struct Undefined {
    std::string parameter;
    std::string expression; ///< Of x.
    std::string literal;    ///< A value of x outside the domain.
    std::string message;
};

void expect_not_portable(const Effect& effect, const std::string& function, std::size_t line,
                         const std::string& message) {
    INFO(function << ": " << message);
    const vfxgen::verify::Check check = effect.verify(function, {200});
    CHECK(name_of(check.verdict) == "not portable");
    REQUIRE_FALSE(check.findings.empty());
    CHECK(check.findings[0].line == line);
    CHECK_THAT(check.findings[0].message, Contains(message));
    CHECK_THAT(to_text(check.findings[0]), Catch::Matches(R"([^]*input: +[xy] = [^]*)"));
}

TEST_CASE("verify names the line and the input outside a function's domain", "[language][gpu]") {
    const std::vector<Undefined> rows{
        {"float", "pow(x, 4.0f)", "-0.5f", "pow("},
        {"VFX_RANGE(2143289344, 2143289344) uint", "max(asfloat(x), 1.0f)", "0x7fc00000u", "NaN"},
        {"float", "normalize(float3(x)).y", "0.0f", "normalize of a vector of length 0"},
        {"float", "1.0f / x", "0.0f", "division by zero"},
        {"VFX_RANGE(-3, 3) int", "7 / x", "0", "integer division by zero"},
        {"VFX_RANGE(-3, 3) int", "7 % x", "0", "integer division by zero"},
        {"VFX_RANGE(0, 32) int", "1u << x", "32", "a shift by 32"},
        {"VFX_RANGE(-1, 3) int", "8 >> x", "-1", "a shift by -1"},
        {"VFX_RANGE(0, 3) int", "array{1, 2, 3}[x]", "3", "index 3 is out of bounds"},
        {"VFX_RANGE(-1, 1) int", "float2(1, 2)[x]", "-1", "index -1 is out of bounds"},
        {"float", "sqrt(x)", "-1.0f", "sqrt("},
        {"float", "log(x)", "0.0f", "log("},
        {"VFX_RANGE(0, 2) float", "acos(x)", "2.0f", "acos("},
        {"VFX_RANGE(0, 1e10f) float", "int(x)", "1e10f", "does not fit"},
    };
    std::string supplied;
    std::string literals;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const Undefined& row = rows[i];
        supplied += fmt::format("VFX_EXPORT float supplied{}({} x) {{\n return float({}); }}\n", i, row.parameter,
                                row.expression);
        literals += fmt::format("VFX_EXPORT float literal{}(float y) {{\n auto x = {}; return y + float({}); }}\n", i,
                                row.literal, row.expression);
    }
    // Compilers may refuse a whole file for an undefined constant, so the others are compared in one of their own.
    const Effect with_parameters(supplied);
    const Effect with_literals(literals);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        expect_not_portable(with_parameters, fmt::format("supplied{}", i), 4 + 2 * i, rows[i].message);
        expect_not_portable(with_literals, fmt::format("literal{}", i), 4 + 2 * i, rows[i].message);
    }
}

TEST_CASE("an integer operation that is undefined for its literals is refused at its line", "[language]") {
    const auto [expression, message] =
        GENERATE(table<std::string, std::string>({{"x / 0", "by zero"},
                                                  {"x % 0", "by zero"},
                                                  {"x << 32", "shift count"},
                                                  {"x >> -1", "shift count"},
                                                  {"array{x, 2, 3}[3]", "index 3 is out of bounds"},
                                                  {"int2(x)[-1]", "out of bounds"}}));
    CHECK_THAT(testing::refusal_of("VFX_EXPORT int f(int x) {\n return " + expression + "; }"),
               Contains("test.vfx.hpp:4:") && Contains(message));
}

TEST_CASE("a value from a loop survives while other samples go on looping", "[language][gpu]") {
    const Effect effect(
        "VFX_EXPORT int last(int x, int y) { int r; do { r = x * 3; x += 7; } while (x < y); return r; }");
    effect.expect_all("last", testing::Json::parse("[[1, 0], [1, 30], [2, 100]]"),
                      testing::Json::parse("[3, 87, 279]"));
}

} // namespace
} // namespace language_test
