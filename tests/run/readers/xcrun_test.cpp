// Apple's compiler cannot run here. A script stands in for xcrun, so this tests only how vfxgen calls it and reports
// it.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::xcrun_column {
namespace {

using Catch::Contains;

/// `action` runs with the file to compile in $source, and may end the script before it writes the result.
void install_xcrun(const Sandbox& box, const std::string& action) {
    box.write("bin/xcrun", R"(#!/bin/sh
[ "$1 $2 $3" = "-sdk macosx metal" ] || exit 64
[ "$4" = --version ] && echo "Stand-in metal version 1" && exit 0
while [ $# -gt 0 ]; do
    case $1 in -c) source=$2 ;; -o) result=$2 ;; esac
    shift
done
line_of() { grep -n "$1" "$source" | head -n 1 | cut -d : -f 1; }
)" + action + "\n: > \"$result\"\n");
    box.must("chmod +x bin/xcrun");
}

constexpr const char* with_xcrun = "PATH=\"$PWD/bin:$PATH\" ";
constexpr const char* verify_both =
    "vfxgen verify a.vfx.hpp --targets msl --compilers metal --samples 50 --json a.json";
constexpr const char* two_functions = "VFX_EXPORT float wave(float x) { return sin(x); }\n"
                                      "VFX_EXPORT float twice(float x) { return x * 2; }\n";

TEST_CASE("the metal column says that functions and stages compile, and no more", "[metal][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(two_functions + screen_stage() +
                                         "VFX_FRAGMENT inline float4 frag(Screen p) { return float4(p.uv, 0, 1); }"));
    install_xcrun(box, "cat \"$source\" >> '" + (box.path() / "seen").string() + "'");
    box.must(std::string(with_xcrun) + verify_both);
    const Json checks = Json::parse(box.read("a.json")).at("runs").at(0).at("checks");
    CHECK(checks.size() >= 4);
    for (const Json& check : checks) {
        CHECK(check.at("targets").at("metal").at("verdict") == "compiles");
        CHECK(check.at("targets").at("msl").at("verdict") == "agrees");
    }
    CHECK_THAT(box.read("seen"), Contains("float wave(") && Contains("vertex a_") && Contains("fragment a_"));
    CHECK_THAT(box.must(std::string(with_xcrun) + "vfxgen devices"), Contains("Stand-in metal version 1"));
}

TEST_CASE("a warning of Apple's compiler is shown with its own function", "[metal][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(two_functions));
    install_xcrun(box, "echo \"$source:$(line_of 'sin('):5: warning: too wavy\" >&2");
    CHECK_THAT(box.must(std::string(with_xcrun) + verify_both),
               Contains("Metal warns about 'wave'") && Contains(" a.metal:") && Contains("warning: too wavy") &&
                   !Contains("warns about 'twice'"));
}

TEST_CASE("an error, a crash or a hang of Apple's compiler fails its column", "[metal][gpu][not_SwiftShader]") {
    const auto [action, says] = GENERATE(table<std::string, std::string>({
        {"echo \"$source:9:5: error: no such thing\" >&2; exit 1", " a.metal:9:5: error: no such thing"},
        {"exit 0", "wrote nothing"},
        {"kill -KILL $$", "xcrun crashed with signal 9"},
        {"sleep 600", "xcrun did not end in time"},
    }));
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(two_functions));
    install_xcrun(box, action);
    const std::string limit = action.starts_with("sleep") ? "VFXGEN_COMPILER_SECONDS=2 " : "";
    const Run run = box.run(limit + with_xcrun + verify_both + " --function wave");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains("Metal differs from the source in 'wave'") && Contains(says));
}

TEST_CASE("an xcrun without the Metal compiler is status 3, with the way to get it", "[metal]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(two_functions));
    box.write("bin/xcrun", "#!/bin/sh\nexit 72\n");
    box.must("chmod +x bin/xcrun");
    const Run run = box.run(std::string(with_xcrun) + verify_both);
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains("the compiler 'metal' is missing") && Contains("xcodebuild"));
}

} // namespace
} // namespace testing::xcrun_column
