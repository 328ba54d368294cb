// A frame from its start through many steps: in the reflection, on the CPU, in `render` and in `verify`.
#include "support/stages.hpp"

#include <catch2/catch.hpp>
#include <geyser.gen.hpp>
#include <gif_lib.h>

#include <algorithm>
#include <memory>
#include <set>

namespace testing::frames {
namespace {

using Catch::Contains;

/// The red of the picture is a hundredth of the steps, and it is drawn from the third on.
std::string counter() {
    return effect_source(R"(#include <vfx/compute.hpp>
VFX_THREADS(1) VFX_REPEAT(3) VFX_COMPUTE(1)
void count(VFX_PASS_INDEX uint pass, FrameStep tick, VFX_COUNT(1) RWBuffer<uint> total, VFX_COUNT(1) RWBuffer<DrawCount> quads) {
    total[0] += pass;
    quads[0] = {3u, tick.number >= 2u ? 1u : 0u};
}
VFX_START VFX_THREADS(1) VFX_COMPUTE(1) void begin(RWBuffer<uint> total) { total[0] = 300u; }
struct V { VFX_POSITION float4 p; };
VFX_COUNT_FROM(quads) VFX_VERTEX V vert(VFX_VERTEX_INDEX uint i) { return {float4(i == 1u ? 3 : -1, i == 2u ? 3 : -1, 0, 1)}; }
VFX_CULL(Off) VFX_FRAGMENT float4 frag(Buffer<uint> total) { return float4(float(total[0] - 300u) / 300.0f, 1, 0, 1); }
)");
}

TEST_CASE("the reflection gives the frame and its barriers", "[stages]") {
    const Sandbox box;
    box.write("a.vfx.hpp", counter());
    box.must("vfxgen gen a.vfx.hpp -o out");
    CHECK(Json::parse(box.read("out/a.json"))["pipeline"]["frame"] == Json::parse(R"({
        "buffers": [{"slot": 1, "count": 1}, {"slot": 2, "count": 1}],
        "start": [{"entry": "begin", "groups": 1, "repeats": 1, "barriers": [{"slot": 1, "use": "write"}]}],
        "step": [{"entry": "count", "groups": 1, "repeats": 3, "pass_slot": 3,
                  "barriers": [{"slot": 1, "use": "write"}, {"slot": 2, "use": "write"}]}],
        "draw": {"count_slot": 2, "barriers": [{"slot": 1, "use": "draw"}, {"slot": 2, "use": "count"}]}})"));
}

TEST_CASE("render keeps the buffers from step to step, on every target", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", counter());
    const auto pixel_after = [&](const std::string& target, float steps) {
        return draw(box.path() / "a.vfx.hpp", target, {.size = {{4, 4}}, .time = steps / 60}).pixels[5];
    };
    for (const std::string& target : drawing_targets(box.path() / "a.vfx.hpp")) {
        INFO(target);
        CHECK(pixel_after(target, 25)[0] == Approx(0.25));
        CHECK(pixel_after(target, 2)[1] < 0.9F);
    }
    CHECK(verdicts(box, "a.vfx.hpp --samples 300").failures == "");
}

TEST_CASE("a sweep of time advances the simulation into a GIF", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", counter());
    box.must("vfxgen render a.vfx.hpp -o 'é a.GIF' --size 8x6 --steps 10 --sweep time=0:1:3");
    const auto close = [](GifFileType* file) { DGifCloseFile(file, nullptr); };
    const std::unique_ptr<GifFileType, decltype(close)> gif(DGifOpenFileName((box.path() / "é a.GIF").c_str(), nullptr),
                                                            close);
    REQUIRE(gif);
    REQUIRE(DGifSlurp(gif.get()) == GIF_OK);
    REQUIRE(gif->ImageCount == 3);
    for (int i = 0; i < 3; ++i) {
        CHECK(gif->SColorMap->Colors[gif->SavedImages[i].RasterBits[0]].Red == Approx((10 + 30 * i) * 2.55).margin(1));
        GraphicsControlBlock control{};
        DGifSavedExtensionToGCB(gif.get(), i, &control);
        CHECK(control.DelayTime == 50);
    }
}

TEST_CASE("render refuses steps and counts that it cannot run", "[stages][gpu]") {
    const Sandbox box;
    box.write("a.vfx.hpp", counter());
    CHECK_THAT(box.run("vfxgen render a.vfx.hpp -o a.png --time 601").err, Contains("from 0 to 600 seconds"));
    CHECK_THAT(box.run("vfxgen render a.vfx.hpp -o a.gif --steps 1801").err, Contains("at most 600 frames"));
    CHECK_THAT(box.run(R"(vfxgen render "$PROJECT/examples/stretch.vfx.hpp" -o a.png --steps 2)").err,
               Contains("with a compute stage"));
    box.edit("a.vfx.hpp", "? 1u : 0u", "? ~0u : 0u");
    CHECK_THAT(box.run("vfxgen render a.vfx.hpp -o a.png").err, Contains("asked for 4294967295 instances"));
    CHECK(!box.exists("a.png"));
}

TEST_CASE("the generated C++ runs the geyser: no drop is lost or doubled, and all are sorted", "[stages]") {
    const auto simulation = std::make_unique<geyser::cpu::Simulation>();
    simulation->tick.seconds = 0.25F;
    simulation->params.rate = 1;
    simulation->start();
    for (int step = 0; step < 8; ++step) {
        simulation->advance();
    }
    const unsigned alive = simulation->quads[0].instances;
    const auto free = static_cast<unsigned>(simulation->free_count[0]);
    CHECK(alive > 80'000);
    CHECK(free > 0);
    REQUIRE(alive + free == 100'000);
    std::set<unsigned> slots(simulation->free_slots.begin(), simulation->free_slots.begin() + free);
    for (unsigned i = 0; i < alive; ++i) {
        slots.insert(simulation->order[i].index);
    }
    CHECK(slots.size() == 100'000);
    CHECK(std::ranges::is_sorted(simulation->order, std::greater<>(), &geyser::SortEntry::key));
    CHECK(std::ranges::all_of(simulation->drops, [](const geyser::Drop& drop) { return drop.position.y >= 0; }));
}

TEST_CASE("a small geyser agrees through births, bounces and deaths, and every target draws it", "[stages][gpu]") {
    const Sandbox box;
    box.must(R"(sed 's/100000u/600u/; s/0.011f/0.1f/' "$PROJECT/examples/geyser.vfx.hpp" > a.vfx.hpp)");
    const Verdicts found = verdicts(box, "a.vfx.hpp --samples 1000");
    INFO(found.run.out);
    CHECK(found.failures == "");
    CHECK_THAT(found.run.out, !Contains("no sample of"));

    const auto picture = [&](const std::string& target, float time) {
        return draw(box.path() / "a.vfx.hpp", target, {.size = {{64, 48}}, .time = time});
    };
    const vfxgen::pictures::Picture source = picture("source", 0.5F);
    CHECK(count_differences(source, picture("source", 0.1F)) > 50);
    CHECK(count_differences(source, picture("hlsl", 0.5F)) < 10);
}

} // namespace
} // namespace testing::frames
