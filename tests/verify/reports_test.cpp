// What verify shows to people and to other programs.
#include "support/stages.hpp"

#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>

namespace testing::reports {
namespace {

using Catch::Contains;

/// With the port, one function of each verdict.
std::string mixed_source() {
    return effect_source(R"(VFX_EXPORT float good(float x) { if (x > 5.0f) { return 0.0f; } return x; }
VFX_EXPORT float wrong(float x) { return x < 2.0f && x > -2.0f ? x : 0.0f; } // ]]> &amp; <b>
VFX_EXPORT float root(float x) { return sqrt(x); })");
}

constexpr const char* mixed_port = R"(float good(float x) { return x; }
float wrong(float x) { return x + 1.0; }
float root(float x) { return sqrt(x); })";

/// Programs that read version 1 rely on all of this. Keys may be added; any other change needs a new version.
constexpr const char* version_1 = R"({
  "format": "vfxgen-report", "version": 1, "passed": false, "seed": 7, "samples": 100,
  "runs": [{"checks": [
    {"file": "a.vfx.hpp", "name": "good", "kind": "function", "verdict": "agrees", "samples": 100,
     "threshold_samples": 0, "targets": {"glsl": {"verdict": "agrees", "worst_error": 0.0}}, "findings": [],
     "unreached": [{"file": "a.vfx.hpp", "line": 3, "column": 34,
                    "message": "no sample of 'good' made this condition true"}]},
    {"name": "wrong", "verdict": "differs", "targets": {"glsl": {"verdict": "differs"}},
     "findings": [{"file": "a.vfx.hpp", "line": 4, "column": 18, "message": "GLSL differs from the source in 'wrong'",
                   "details": {"input": "x = 0.0", "source": "0.0", "GLSL": "1.0"}}]},
    {"name": "root", "verdict": "not portable", "targets": {"glsl": {"verdict": "agrees"}},
     "findings": [{"line": 5, "details": {"input": "x = -1.0"}}]}]}]})";

TEST_CASE("the JSON report keeps all that version 1 has", "[verify][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", mixed_source());
    box.write("p.glsl", mixed_port);
    CHECK(box.run("vfxgen verify a.vfx.hpp --against p.glsl --samples 100 --seed 7 --json r.json").status == 1);
    const Json found = Json::parse(box.read("r.json")).flatten();
    const Json stored = Json::parse(version_1).flatten();
    for (const auto& item : stored.items()) {
        INFO(item.key());
        REQUIRE(found.contains(item.key()));
        CHECK(found.at(item.key()) == item.value());
    }
    for (const char* key : {"/runs/0/device", "/runs/0/checks/2/findings/0/details/remedy",
                            "/runs/0/checks/1/findings/0/details/reproduce"}) {
        CHECK(found.at(key).is_string());
    }
}

TEST_CASE("both reports are well formed whatever the file is called", "[verify][gpu][not_SwiftShader]") {
    const std::string kept = "<é> & \"a\" 'b' ]]>";
    const std::string name = "bell\x07 escape\x1b " + kept;
    const Sandbox box;
    box.write(name + "/a.vfx.hpp", mixed_source());
    box.write("p.glsl", mixed_port);
    box.write("read.py", R"(import json, xml.etree.ElementTree as xml
suite = xml.parse('r.xml').find('testsuite')
print(json.load(open('r.json', encoding='utf-8'))['passed'], suite.get('tests'), suite.get('failures'))
for case in suite.iter('testcase'):
    print(case.get('name'), [failure.get('type') for failure in case])
print('// ]]> &amp; <b>' in suite.find('testcase/failure').text)
print(suite.find('testcase').get('classname'), end='')
)");
    const Run run = box.run("vfxgen verify " + vfxgen::shell_quote(name + "/a.vfx.hpp") +
                            " --against p.glsl --samples 50 --json r.json --junit r.xml");
    INFO(run.err);
    CHECK(run.status == 1);
    CHECK_THAT(box.must("python3 -X utf8 read.py"),
               Catch::StartsWith("False 3 2\ngood []\nwrong ['differs']\nroot ['not portable']\nTrue\n") &&
                   Catch::EndsWith(kept + "/a.vfx.hpp"));
}

constexpr const char* twice = "VFX_EXPORT float twice(float x) { return 2.0f * x; }";

TEST_CASE("the device named all runs on every driver", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(twice));
    CHECK_THAT(box.must("vfxgen verify a.vfx.hpp --device all --samples 50 --json r.json"),
               Contains("on lavapipe") && Contains("on SwiftShader"));
    const Json runs = Json::parse(box.read("r.json")).at("runs");
    CHECK(runs.size() >= 2);
    for (const Json& run : runs) {
        CHECK(run.at("checks").at(0).at("verdict") == "agrees");
    }
}

TEST_CASE("progress and colour are for terminals, and NO_COLOR removes the colour", "[verify][gpu][not_SwiftShader]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(twice));
    const std::string command = "vfxgen verify a.vfx.hpp --samples 50 --targets glsl";
    const auto on_terminal = [&](const std::string& settings) {
        return box.must(settings + " script -qec '" + command + "' /dev/null");
    };
    CHECK_THAT(on_terminal("TERM=xterm NO_COLOR="), Contains("Verifying 1 of 1") && Contains("\x1b[32magrees\x1b[0m"));
    CHECK_THAT(on_terminal("TERM=xterm NO_COLOR=1"), Contains("Verifying 1 of 1") && !Contains("\x1b"));
    CHECK_THAT(on_terminal("TERM=dumb NO_COLOR="), Contains("agrees") && !Contains("Verifying") && !Contains("\x1b"));
    CHECK_THAT(box.must("TERM=xterm NO_COLOR= " + command + " 2>&1"),
               Contains("agrees") && !Contains("Verifying") && !Contains("\x1b"));
}

} // namespace
} // namespace testing::reports
