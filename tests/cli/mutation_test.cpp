#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include <map>

namespace testing {
namespace {

using Catch::Contains;

Run mutation_run(const Sandbox& box, const std::string& body, const std::string& options) {
    box.write("a.vfx.hpp", effect_source(body));
    return box.run(R"(python3 -B "$PROJECT/tools/mutate.py" a.vfx.hpp --vfxgen ')" VFXGEN_PROGRAM "' " + options);
}

/// By the new text.
std::map<std::string, std::string> glsl_outcomes(const Sandbox& box) {
    std::map<std::string, std::string> outcomes;
    for (const Json& mutant : Json::parse(box.read("all.json"))) {
        if (mutant["target"] == "glsl") {
            outcomes[mutant["new"]] = mutant["outcome"];
        }
    }
    return outcomes;
}

TEST_CASE("a mutation run passes when verify catches every edit", "[cli][gpu][not_SwiftShader]") {
    const Sandbox box;
    const Run run = mutation_run(box, "VFX_EXPORT float half_of(float x) { return 0.5f * x; }", "--each 1");
    CHECK(run.status == 0);
    CHECK_THAT(run.out, Contains("Caught 12 of 12 mutants"));
}

TEST_CASE("a mutation run tells survivors from edits that change nothing", "[cli][gpu][not_SwiftShader]") {
    const Sandbox box;
    // No input comes near 9, and 1% of 0.004 is less than a sine's allowed error.
    const Run run =
        mutation_run(box, "VFX_EXPORT float wave(VFX_RANGE(1, 2) float x) { return x < 9.0f ? 0.004f + sin(x) : x; }",
                     "--targets glsl --each 2 --json all.json");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains("survived: a.glsl:") && Contains("'0.004' to '0.00404' in wave"));
    std::map<std::string, std::string> outcomes = glsl_outcomes(box);
    CHECK(outcomes["cos"] == "caught");
    CHECK(outcomes["0.00404"] == "survived");
    CHECK(outcomes["9.09"] == "no change found");
}

TEST_CASE("a mutant that does not compile is not counted as caught", "[cli][gpu][not_SwiftShader]") {
    const Sandbox box;
    // GLSL cannot divide a matrix by a vector.
    mutation_run(box, "VFX_EXPORT float4 turn(float4x4 m, float4 v) { return mul(m, v); }",
                 "--targets glsl --each 1 --json all.json");
    CHECK(glsl_outcomes(box)["/"] == "does not compile");
}

} // namespace
} // namespace testing
