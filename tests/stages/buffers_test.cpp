// Reads and writes of storage buffers. The source, run as C++, gives the right values.
#include "support/stages.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace testing::buffers {
namespace {

using Catch::Contains;

constexpr const char* helpers = R"(#include <utility>
struct Mote {
    float3 p;
    int n;
    array<float, 3> a;
    void advance(float by) { p.x += by; ++n; }
};
using Motes = RWBuffer<Mote>;
void through_both(Mote& changed, const Mote& seen) { changed.n = 5; changed.p.x = float(seen.n); }
void then_buffer(Mote& mote, Motes all, uint i) { mote.n = 5; mote.p.x = float(all[i].n); }
void buffer_first(const Mote& mote, Motes all, uint i) { all[i].n = 5; all[i].p.x = float(mote.n); }
int bump(Motes all, uint i) { return ++all[i].n; }
float3 around(Motes seen, Motes changed, uint i) { return float3{seen[i].n, bump(changed, i), seen[i].n}; }
float3 turned(Motes all, uint i) { return all[i].p.yzx; }
void add_then_double(float& x, float& y) { x += 1; y *= 2; }
)";

/// Each body is a compute stage of its own.
void expect_agreement(const std::vector<std::string>& bodies) {
    std::string source = helpers;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        source += fmt::format("VFX_COMPUTE(64) void k{}(VFX_THREAD_INDEX uint i, Motes b) {{ {} }}\n", i, bodies[i]);
    }
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(source));
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 64");
    INFO(found.run.out);
    CHECK(found.failures == "");
    CHECK(found.checks.size() == bodies.size());
}

TEST_CASE("a reference into a buffer sees what other names for it change", "[stages][gpu]") {
    expect_agreement({
        "through_both(b[i], b[i]);",
        "then_buffer(b[i], b, i);",
        "buffer_first(b[i], b, i);",
        "buffer_first(Mote(b[i]), b, i);",
        "b[i].p = around(b, b, i);",
        "add_then_double(b[i].a[i % 3], b[i].a[0]); std::swap(b[i].p.x, b[i].a[2]);",
        "b[i].p.x = float([=](Mote& mote) { mote.n = 9; return b[i].n; }(b[i]));",
        "Motes(b)[i].n = 7; Motes(b)[i].advance(1);",
    });
}

TEST_CASE("a vector is computed before any of it is stored in a buffer", "[stages][gpu]") {
    expect_agreement({"b[i].p += b[i].p.x;", "b[i].p = b[i].p.zxy;", "b[i].p = turned(b, i);"});
}

TEST_CASE("matrices of every shape pass through buffers", "[stages][gpu]") {
    std::string source;
    for (const char* shape : {"2x2", "2x4", "3x3", "3x4", "4x2", "4x3", "4x4"}) {
        source += fmt::format(R"(
VFX_COMPUTE(64) void k{0}(VFX_THREAD_INDEX uint i, RWBuffer<float{0}> m{0}) {{
    m{0}[i] += m{0}[i];
    m{0}[i][i % 2] = mul(transpose(m{0}[i])[1], m{0}[i]);
}})",
                              shape);
    }
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(source));
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 64");
    CHECK(found.failures == "");
    CHECK(found.checks.size() == 7);
}

TEST_CASE("a function writes only the parts of a buffer that it changes", "[stages][gpu]") {
    // Three threads share each element.
    expect_agreement({"[](Mote& mote, uint k) { mote.a[k] = float(k); }(b[i / 3], i % 3);"});
    const Sandbox box;
    box.write("a.vfx.hpp",
              effect_source(std::string(helpers) +
                            "VFX_COMPUTE(64) void k(VFX_THREAD_INDEX uint i, Motes b) { b[i].advance(2); }"));
    box.must("vfxgen gen a.vfx.hpp -o out");
    CHECK_THAT(box.read("out/a.k.glsl"), Contains(".p.x += by;") && !Contains("].a["));
}

} // namespace
} // namespace testing::buffers
