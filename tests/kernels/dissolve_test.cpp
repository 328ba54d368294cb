#include "kernels/near.hpp"
#include "support/stages.hpp"

namespace kernel_test::dissolving {
namespace {

using vfxgen::pictures::Picture;

/// A contact sheet of the example, with a frame for each ramp.
Picture sheet_of(const std::string& ramps, const std::string& options) {
    const testing::Sandbox box;
    box.must(R"(vfxgen render "$PROJECT/examples/dissolve.vfx.hpp" -o a.png --size 64x48 --sweep 'ramp=)" + ramps +
             "' " + options);
    return vfxgen::pictures::read_texture(box.path() / "a.png");
}

TEST_CASE("a dissolving particle shows only between the ends of the ramp", "[kernels]") {
    for (const float u : {0.0F, 1e-7F, 0.3F, 0.99999994F, 1.0F}) {
        CHECK(vfx::dissolve_life(u, 0) == 0.0F);
        CHECK(vfx::dissolve_life(u, 0.5F) == u);
        CHECK(vfx::dissolve_life(u, 1) == 1.0F);
    }
    CHECK(vfx::dissolve_fade(0) == 0.0F);
    CHECK(vfx::dissolve_fade(0.1F) == 1.0F);
    CHECK(vfx::dissolve_fade(1) == 0.0F);
}

TEST_CASE("triangles leave in unit directions that favour no side", "[kernels]") {
    float3 sum(0.0F);
    for (vfx::uint triangle = 0; triangle < trials; ++triangle) {
        const float3 direction = vfx::dissolve_direction(triangle);
        REQUIRE(length(direction) == Approx(1));
        sum += direction;
    }
    CHECK(length(sum) < 0.07F * trials);
}

TEST_CASE("both forms of dissolve give the vertices of the source", "[kernels][stages][gpu]") {
    const std::string ramp = GENERATE("0", "0.25", "0.5", "0.75", "1");
    INFO("ramp " << ramp);
    const testing::Sandbox box;
    const testing::Verdicts found = testing::verdicts(
        box, R"("$PROJECT/examples/dissolve.vfx.hpp" --function scatter --samples 200 --set ramp=)" + ramp);
    CHECK(found.failures.empty());
    REQUIRE(found.checks.size() == 2);
    CHECK(found.checks[1]["verdict"] == "agrees");
}

TEST_CASE("both forms of dissolve draw the same pictures", "[kernels][stages][gpu][not_SwiftShader]") {
    const Picture pulled = sheet_of("0:1:5", "--target msl");
    CHECK(testing::count_differences(pulled, sheet_of("0:1:5", "--target hlsl --geometry native"), 0.005F) == 0);
    CHECK(testing::count_differences(pulled, sheet_of("0:1:5", "--target spv --set size=0")) > 200);
}

TEST_CASE("dissolve draws nothing at the ends of the ramp", "[kernels][stages][gpu]") {
    CHECK(testing::count_differences(sheet_of("0;1", "--target msl"), sheet_of("0;1", "--target spv --set size=0"),
                                     0) == 0);
}

TEST_CASE("a geometry shader for Metal is refused, with the way out", "[stages]") {
    const testing::Sandbox box;
    const testing::Run run =
        box.run(R"(vfxgen gen "$PROJECT/examples/dissolve.vfx.hpp" -o out --targets msl --geometry native)");
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Catch::Contains("error: Metal has no geometry shaders; use --geometry pull"));
    CHECK_FALSE(box.exists("out"));
}

} // namespace
} // namespace kernel_test::dissolving
