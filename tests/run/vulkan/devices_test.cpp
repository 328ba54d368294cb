// Devices with limits, with few formats, or that fail.
#include "support/stages.hpp"
#include "vfxgen/run/vulkan/memory_types.hpp"

#include <catch2/catch.hpp>

namespace testing::devices {
namespace {

using Catch::Contains;

/// Runs the command on lavapipe, behind the layer that gives it this weakness.
Run on_weak_device(const Sandbox& box, const std::string& weakness, const std::string& command) {
    const Json layer{{"name", "VK_LAYER_VFXGEN_weak_device"}, {"type", "GLOBAL"},
                     {"library_path", VFXGEN_WEAK_DEVICE},    {"api_version", "1.3.0"},
                     {"implementation_version", "1"},         {"description", "For tests"}};
    box.write("layers/weak.json", Json{{"file_format_version", "1.1.0"}, {"layer", layer}}.dump());
    return box.run(
        "export VK_ADD_LAYER_PATH=\"$PWD/layers\" VK_INSTANCE_LAYERS=VK_LAYER_VFXGEN_weak_device WEAK_DEVICE=" +
        weakness + "; " + command);
}

Json first_check(const Sandbox& box) { return Json::parse(box.read("a.json"))["runs"][0]["checks"][0]; }

std::string filling(int threads, int count) {
    return effect_source(
        fmt::format("VFX_COMPUTE({}) void fill(VFX_THREAD_INDEX uint i, VFX_COUNT({}) RWBuffer<float> values) "
                    "{{ values[i] = float(i); }}",
                    threads, count));
}

TEST_CASE("a dispatch beyond the device is not run, and the limit is named", "[vulkan]") {
    const auto [threads, count, device, reason] = GENERATE(table<int, int, std::string, std::string>(
        {{1024, 1024, "SwiftShader", "it needs 1024 threads in a group, and the limit of SwiftShader"},
         {1, 70000, "lavapipe", "it needs 70000 groups in a dispatch"}}));
    const Sandbox box;
    box.write("a.vfx.hpp", filling(threads, count));
    const Run run = box.run("vfxgen verify a.vfx.hpp --samples 10 --json a.json --device " + device);
    CHECK(run.status == 0);
    CHECK_THAT(run.out, Contains("not run: " + reason));
    CHECK(first_check(box)["verdict"] == "not run");
    CHECK(first_check(box)["targets"]["glsl"]["verdict"] == "not run");
}

TEST_CASE("a function's samples are split to fit the device's buffers, and a stage's buffer is not", "[vulkan]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source("VFX_EXPORT float4 twice(float4 v) { return 2.0f * v; }"));
    CHECK(on_weak_device(box, "small_buffers", "vfxgen verify a.vfx.hpp --json a.json").status == 0);
    CHECK(first_check(box)["targets"]["glsl"]["verdict"] == "agrees");
    box.write("a.vfx.hpp", filling(64, 4096));
    CHECK_THAT(on_weak_device(box, "small_buffers", "vfxgen verify a.vfx.hpp --samples 10").out,
               Contains("not run: it needs 16384 bytes in a buffer") && Contains("is 8192"));
}

const char* const textured =
    "VFX_FRAGMENT float4 frag(Screen pixel, Texture2D map) { return map.sample_level(pixel.uv, 0.0f); }";

TEST_CASE("a format that the device lacks is named", "[vulkan]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + textured));
    const Run verified = on_weak_device(box, "no_float_filter", "vfxgen verify a.vfx.hpp --samples 10");
    CHECK(verified.status == 0);
    CHECK_THAT(verified.out, Contains("cannot filter textures of 32-bit floats") && Contains("2 not run."));
    CHECK(on_weak_device(box, "no_float_filter", "vfxgen render a.vfx.hpp -o a.png").status == 3);
}

TEST_CASE("a device with coarse positions between texels is allowed them, and no other is", "[vulkan]") {
    const Sandbox box;
    box.write("a.vfx.hpp", effect_source(screen_stage() + textured));
    box.must("vfxgen gen a.vfx.hpp -o out --targets glsl");
    // A twentieth of a texel, for a texture of 64.
    box.edit("out/a.frag.glsl", "pixel.uv,", "pixel.uv + 0.0008,");
    const std::string command = "vfxgen verify a.vfx.hpp --generated out --targets glsl --function frag --samples 10";
    CHECK(on_weak_device(box, "none", command).status == 1);
    CHECK_THAT(on_weak_device(box, "coarse_texels", command + " --json a.json").out, !Contains("pixel ("));
}

TEST_CASE("a lost device is named, with status 3, and the reports are still written", "[vulkan]") {
    const Sandbox box;
    box.write(
        "a.vfx.hpp",
        effect_source("VFX_EXPORT float one(float x) { return x; }\nVFX_EXPORT float two(float x) { return -x; }\n"
                      "VFX_EXPORT float three(float x) { return x * x; }"));
    const Run run = on_weak_device(box, "lost_after_one",
                                   "vfxgen verify a.vfx.hpp --targets glsl -j 1 --json a.json --junit a.xml");
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains("error: the device lavapipe") && Contains("was lost, while 'two' of a.vfx.hpp ran"));
    const Json report = Json::parse(box.read("a.json"));
    CHECK(report["passed"] == false);
    CHECK(report["runs"][0]["checks"][0]["verdict"] == "agrees");
    CHECK(report["runs"][0]["checks"][2]["note"] == "the device was lost");
    CHECK_THAT(box.read("a.xml"), Contains("<error message=\"the device lavapipe"));
}

TEST_CASE("memory on the device is preferred, and cached memory for reading back", "[vulkan]") {
    using vfxgen::vulkan::MemoryUse;
    using Order = std::vector<std::uint32_t>;
    // As on a discrete GPU.
    const std::vector<vfxgen::vulkan::MemoryType> types{{},
                                                        {.is_on_device = true},
                                                        {.is_mappable = true},
                                                        {.is_mappable = true, .is_cached = true},
                                                        {.is_on_device = true, .is_mappable = true}};
    CHECK(rank_memory_types(types, ~0U, MemoryUse::DeviceOnly) == Order{1, 4, 0, 2, 3});
    CHECK(rank_memory_types(types, ~0U, MemoryUse::Upload) == Order{4, 2, 3});
    CHECK(rank_memory_types(types, ~0U, MemoryUse::ReadBack) == Order{3, 4, 2});
    CHECK(rank_memory_types(types, 0b00101U, MemoryUse::ReadBack) == Order{2});
}

} // namespace
} // namespace testing::devices
