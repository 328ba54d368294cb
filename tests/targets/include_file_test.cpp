#include "support/sandbox.hpp"
#include "vfxgen/targets/cross/cosmetic/parentheses.hpp"

#include <billboard.gen.hpp>
#include <catch2/catch.hpp>
#include <stretch.gen.hpp>

namespace testing {
namespace {

TEST_CASE("a hand-written shader can include two generated files", "[emit]") {
    const Sandbox box;
    box.write("both.vert", R"(#version 450
#extension GL_GOOGLE_include_directive : require
#include "stretch.glsl"
#include "billboard.glsl"
layout(location = 0) in vec3 p;
void main() { gl_Position = vec4(freeform_stretch(p, p, 1.0, 2.0, true).x + billboard_basis(p, 1.0).y, 1.0); }
)");
    box.write("both.hlsl", R"(#include "stretch.hlsl"
#include "billboard.hlsl"
float4 main(float3 p : POSITION) : SV_Position { return float4(freeform_stretch(p, p, 1, 2, true).x + billboard_basis(p, 1).y, 1); }
)");
    box.must(
        R"(glslangValidator -V -I"$PROJECT/generated" both.vert && glslangValidator -V -D -S vert -e main -I"$PROJECT/generated" both.hlsl)");
}

TEST_CASE("the CMake function gives the generated C++ to a target that links it", "[emit]") {
    CHECK(billboard::pulse_scale({1, 2, 3}, 0.5F, 1, 0.25F).y == Approx(3));
    CHECK(stretch::freeform_stretch({0, 0, -5}, {0, 1, 0}, 2, 3, false).z.z == Approx(4));
}

TEST_CASE("the language and the generated C++ compile in GCC and Clang without warnings", "[emit]") {
    const Sandbox box;
    const std::string compiler = GENERATE("g++", "clang++-19");
    box.must(
        R"(for file in "$PROJECT"/generated/*.gen.hpp; do echo "#include \"$file\""; done >all.cpp; echo '#include <vfx/kernels.hpp>' >>all.cpp)");
    box.must(
        compiler +
        R"( -std=c++20 -fsyntax-only -Wall -Wextra -Wconversion -Wpedantic -Wshadow -Werror -I"$PROJECT/lib" all.cpp)");
}

TEST_CASE("only needless parentheses are dropped", "[emit]") {
    const auto [before, after] = GENERATE(table<std::string, std::string>({
        {"return ((a * b) + (c * d)) + e;", "return a * b + c * d + e;"},
        {"x = (a > 0.0) ? (-b) : (c - d);", "x = a > 0.0 ? -b : c - d;"},
        {"if (a && (b < c))", "if (a && b < c)"},
        {"x = a + (b + c) - (d - e) * f / (g * h);", ""},
        {"x = (a & b) == (c << d);", ""},
        {"x = (a || b) && (c < d) == e;", ""},
        {"x = -(-a) + (a + b).x + f(a + b) + (-1.0f).xx;", ""},
        {"x = a ? (b ? c : d) : (e ? f : g);", ""},
    }));
    CHECK(vfxgen::cosmetic::drop_needless_parentheses(before) == (after.empty() ? before : after));
}

} // namespace
} // namespace testing
