// The time of one draw on Vulkan.
#include "vfxgen/readback/entry.hpp"
#include "vfxgen/render/stage_set.hpp"
#include "vfxgen/render/target_draw.hpp"

#include <benchmark/benchmark.h>

namespace {

using namespace vfxgen;
using driver::Target;

struct Subject {
    std::string effect;
    render::Settings settings;
    render::Variation variation;
};

/// An effect's GLSL with all that it draws.
class Scene {
public:
    explicit Scene(const Subject& subject)
        : program_(driver::load(VFXGEN_SOURCE_DIR "/" + subject.effect, {})), written_(program_, {Target::Glsl}, ""),
          inputs_(render::StageSet(program_.unit, subject.settings).inputs(subject.variation)),
          packed_(render::Host(program_.unit, written_.fresh_cpp(), cpu::run_trusted).pack(inputs_)),
          draw_(render::link_stages(
              gpu::Device(), program_.unit.pipeline, Target::Glsl, program_.unit.pipeline.geometry.has_value(),
              [&](const pipeline::Entry& entry) { return readback::read_entry(written_, entry, Target::Glsl); })) {
        draw(); // The driver compiles the shaders here.
    }

    gpu::Frame draw() {
        gpu::Frame frame = inputs_.backdrop;
        draw_.draw(inputs_, packed_, frame);
        return frame;
    }

private:
    driver::Program program_;
    readback::Written written_;
    render::Inputs inputs_;
    render::Packed packed_;
    render::TargetDraw draw_;
};

void frame(benchmark::State& state, const Subject& subject) {
    Scene scene(subject);
    for ([[maybe_unused]] const auto pass : state) {
        benchmark::DoNotOptimize(scene.draw());
    }
}

BENCHMARK_CAPTURE(frame, boxes, Subject{"examples/chain.vfx.hpp", {.scene = "mail"}, {{1280, 720}}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(frame, repetition, Subject{"tools/bench/effects/repetition.vfx.hpp", {}, {{1280, 720}}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

} // namespace
