#include "support/sandbox.hpp"

#include <catch2/catch.hpp>

namespace language_rules_test {
namespace {

using testing::Run;
using testing::Sandbox;

/// Shell filters that save UTF-8 text as editors do.
std::vector<std::string> ways_to_save() {
    const std::string mark = R"({ printf '\357\273\277'; cat; })";
    const std::string crlf = R"(sed 's/$/\r/')";
    const std::string to = " | iconv -f UTF-8 -t ";
    return {mark,
            crlf,
            R"(tr '\n' '\r')",
            "head -c -1",
            crlf + " | " + mark + to + "UTF-16LE",
            mark + to + "UTF-16BE",
            mark + to + "UTF-32LE",
            "cat" + to + "UTF-16LE"};
}

void write_originals(const Sandbox& box) {
    box.write("décalage.hpp", "// Un décalage.\n#define OFFSET \\\n    0.5f\n");
    box.write("a.vfx.hpp", testing::effect_source("#include \"décalage.hpp\"\n/// Échelle 火花.\n/// Second line.\n"
                                                  "VFX_EXPORT float2 scale(float2 v) { return 2 * v + OFFSET; }"));
    box.write("cases.json", "[\n  [[1, 2.5]],\n  [[-1e0, 0]]\n]\n");
}

TEST_CASE("sources, headers and cases give the same output however they are saved", "[language]") {
    const Sandbox box;
    write_originals(box);
    box.must("vfxgen gen a.vfx.hpp -o plain && mkdir 'mes effets é'");
    CHECK_THAT(box.read("plain/a.hlsl"), Catch::Contains("Échelle 火花."));
    for (const std::string& filter : ways_to_save()) {
        INFO(filter);
        box.must("for f in *.hpp *.json; do cat \"$f\" | " + filter + " >\"mes effets é/$f\"; done");
        REQUIRE(box.read("mes effets é/a.vfx.hpp") != box.read("a.vfx.hpp"));
        box.must("rm -rf saved && vfxgen gen mes*/a.vfx.hpp -o saved && diff -r plain saved");
        CHECK(box.must("vfxgen eval mes*/a.vfx.hpp --function scale --input mes*/cases.json") ==
              "[[2.5, 5.5],\n [-1.5, 0.5]]\n");
    }
}

TEST_CASE("an error in a UTF-16 source has its line and caret", "[language]") {
    const Sandbox box;
    box.write("plain", testing::effect_source("/* é */ VFX_EXPORT void f() { throw 1; }"));
    const Run run =
        box.run(R"(sed 's/$/\r/' plain | iconv -f UTF-8 -t UTF-16 >a.vfx.hpp; vfxgen gen a.vfx.hpp -o out)");
    CHECK(run.status == 2);
    CHECK(run.err ==
          "a.vfx.hpp:3:32: error: exceptions are not supported in shaders; return a value that says what happened\n"
          "    3 | /* é */ VFX_EXPORT void f() { throw 1; }\n"
          "      |                               ^\n");
}

TEST_CASE("an encoding that cannot be read is named", "[language]") {
    using namespace std::string_literals;
    const std::string legacy =
        "error: this line is not valid UTF-8 and may be in a legacy code page such as Windows-1252; "
        "save the file as UTF-8\n";
    const auto [file, bytes, message] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"a.vfx.hpp", "\n// caf\xE9\n", ":2: " + legacy},
        {"décalage.hpp", "// \x89\xCE\x89\xD4\n", ":1: " + legacy},
        {"cases.json", "[\n\n\xA0[[1, 2]]]", ":3: " + legacy},
        {"a.vfx.hpp", "\xFF\xFE\n\0\0\xD8\n\0"s,
         ":2: error: this line is not valid UTF-16LE; save the file as UTF-8\n"},
        {"a.vfx.hpp", "PK\3\4\0\0\0\0"s, ": error: this is a binary file, not text\n"},
    }));
    const Sandbox box;
    write_originals(box);
    box.write(file, bytes);
    const Run run = box.run("vfxgen eval a.vfx.hpp --function scale --input cases.json");
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Catch::EndsWith(file + message));
}

} // namespace
} // namespace language_rules_test
