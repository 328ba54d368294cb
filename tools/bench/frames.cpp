// The time of one draw on Vulkan: generated shaders beside hand-written ones, and boxes beside domain repetition.
#include "vfxgen/draw/scenery.hpp"
#include "vfxgen/draw/target_draw.hpp"
#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/glslang.hpp"
#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/targets/glsl/glsl.hpp"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <cmath>
#include <limits>
#include <malloc.h>

namespace {

using namespace vfxgen;

struct Subject {
    std::string name;
    std::string effect;
    draw::Settings settings;
    draw::Variation variation;
    /// Instances of the same triangles. They add to the shaders' work, and not to what is copied.
    std::uint32_t layers = 1;
};

enum class Author : std::uint8_t { Vfxgen, Hand };

/// An effect's GLSL with all that it draws.
class Scene {
public:
    Scene(const vulkan::Device& device, const Subject& subject)
        : program_(compiler::load(VFXGEN_SOURCE_DIR "/" + subject.effect, {})),
          written_(program_, {&glsl::vulkan_target()}, ""),
          inputs_(draw::Scenery(program_.unit, subject.settings).inputs(subject.variation)),
          packed_(draw::Host(program_.unit, written_.fresh_cpp(), cpu::run_trusted).pack(inputs_)), device_(device) {}

    gpu::Frame draw(Author author, std::uint32_t layers) {
        if (!draws_.contains(author)) {
            const pipeline::Pipeline& stages = program_.unit.pipeline;
            draws_.emplace(author,
                           draw::link_stages(device_, stages, glsl::vulkan_target(), stages.geometry.has_value(),
                                             [&](const pipeline::Entry& entry) { return read(author, entry); }));
        }
        gpu::Frame frame = inputs_.backdrop;
        inputs_.instance_count = layers;
        draws_.at(author).draw(inputs_, packed_, frame);
        return frame;
    }

private:
    spirv::Binary read(Author author, const pipeline::Entry& entry) const {
        if (author == Author::Vfxgen) {
            const targets::Target& target = glsl::vulkan_target();
            return readers::built_in_reader(target)
                ->read_entry(program_.unit, written_.entry_file(target, entry), entry)
                .binary;
        }
        const auto& resources = program_.unit.pipeline.resources;
        const auto camera = std::ranges::find(resources, "camera", [](const auto& each) { return each.entity.name; });
        std::vector<readers::WrittenFile> parts{
            {"head", fmt::format("#version 450\n#define CAMERA_SLOT {}\n#define {}\n", camera - resources.begin(),
                                 entry.stage() == ir::Stage::Vertex ? "VERTEX" : "FRAGMENT")}};
        for (const std::string& name : {std::string("common"), program_.unit.stem}) {
            const std::string path = VFXGEN_SOURCE_DIR "/tools/bench/by_hand/" + name + ".glsl";
            parts.push_back({path, read_text(path, 1U << 20U)});
        }
        return readers::compile_for_vulkan(parts, readers::Syntax::Glsl, entry.stage());
    }

    compiler::Program program_;
    readers::Written written_;
    draw::Inputs inputs_;
    draw::Packed packed_;
    vulkan::Device device_;
    std::map<Author, draw::TargetDraw> draws_;
};

/// Pixels that differ by a step of an 8-bit picture, or in depth.
std::size_t count_differences(const gpu::Frame& a, const gpu::Frame& b) {
    const auto is_close = [](float x, float y) { return std::abs(x - y) < 1.0F / 255; };
    std::size_t count = 0;
    for (std::size_t i = 0; i < a.color.size(); ++i) {
        const bool agrees =
            std::ranges::equal(a.color[i], b.color[i], is_close) && std::abs(a.depth[i] - b.depth[i]) < 1e-5F;
        count += agrees ? 0 : 1;
    }
    return count;
}

/// Rounding may move an edge across a pixel's centre, so one in 500 of the drawn pixels may differ.
void check_same_picture(Scene& scene, const std::string& name) {
    const gpu::Frame generated = scene.draw(Author::Vfxgen, 1);
    const std::size_t drawn = count_differences(generated, scene.draw(Author::Vfxgen, 0));
    const std::size_t different = count_differences(generated, scene.draw(Author::Hand, 1));
    if (500 * different >= drawn) {
        fail(ExitStatus::CheckFailed, "{}: the hand-written shaders differ in {} of {} drawn pixels", name, different,
             drawn);
    }
}

/// Scenes are made on first use, and kept for all repetitions.
class Bench {
public:
    void add(const std::string& group, const Subject& subject, Author author, std::uint32_t layers) {
        const auto time = [=, this](benchmark::State& state) {
            const auto [place, is_new] = scenes_.try_emplace(subject.name, device_, subject);
            Scene& scene = place->second;
            if (is_new && group != "frame") {
                check_same_picture(scene, subject.name);
            }
            scene.draw(author, layers); // Compiles the shaders, and warms the caches after another benchmark's turn.
            for ([[maybe_unused]] const auto pass : state) {
                benchmark::DoNotOptimize(scene.draw(author, layers));
            }
        };
        benchmark::RegisterBenchmark((group + "/" + subject.name).c_str(), time)
            ->Iterations(1)
            ->MeasureProcessCPUTime()
            ->UseRealTime()
            ->Unit(benchmark::kMillisecond);
    }

private:
    vulkan::Device device_;
    std::map<std::string, Scene> scenes_;
};

/// lavapipe allocates its vertices for each draw. Whether glibc then returns them to the system depends on the heap's
/// layout, and the page faults can cost more than the shaders.
void keep_freed_memory() {
    constexpr int largest_threshold = 32 << 20;
    if (mallopt(M_MMAP_THRESHOLD, largest_threshold) == 0 ||
        mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max()) == 0) {
        fail(ExitStatus::CheckFailed, "the allocator cannot be told to keep freed memory");
    }
}

} // namespace

int main(int argc, char** argv) try {
    keep_freed_memory();
    benchmark::Initialize(&argc, argv);
    Bench bench;
    const draw::Variation small{.size = {320, 180}};
    // Sparks are made in the vertex stage, which a larger frame would hide.
    const draw::Variation sparks{.size = {64, 36}, .particles = 2000};
    for (const Subject& subject : {
             Subject{"stretch", "examples/stretch.vfx.hpp", {}, sparks, 16},
             Subject{"stretch_freeform",
                     "examples/stretch.vfx.hpp",
                     {.assignments = {"stretch.freeform=true"}},
                     sparks,
                     16},
             Subject{"dissolve", "examples/dissolve.vfx.hpp", {}, small, 4},
             Subject{"chain", "examples/chain.vfx.hpp", {}, small, 32},
         }) {
        bench.add("generated", subject, Author::Vfxgen, subject.layers);
        bench.add("by_hand", subject, Author::Hand, subject.layers);
        bench.add("copying", subject, Author::Vfxgen, 0); // What both pay for moving the frame and the vertices.
    }
    const draw::Variation large{.size = {1280, 720}};
    bench.add("frame", {"boxes", "examples/chain.vfx.hpp", {.scene = "mail"}, large}, Author::Vfxgen, 1);
    bench.add("frame", {"repetition", "tools/bench/effects/repetition.vfx.hpp", {}, large}, Author::Vfxgen, 1);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
