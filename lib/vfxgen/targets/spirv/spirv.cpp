#include "vfxgen/targets/spirv/spirv.hpp"

#include "vfxgen/passes/half_types.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

namespace vfxgen::spirv {
namespace {

std::string print_entry(const targets::Target& target, const targets::Unit& unit, const pipeline::Entry& entry) {
    ir::Shader shader = pipeline::build_entry(unit.module, unit.pipeline, entry, target.capabilities.api);
    passes::run(target.passes, shader.module);
    const Binary binary = optimise(write(shader, {.rows_in_ir = true}));
    return {reinterpret_cast<const char*>(binary.data()), binary.size() * sizeof(binary[0])};
}

} // namespace

const targets::Target& target() {
    static const targets::Target descriptor{
        .name = "spv",
        .title = "SPIR-V",
        .platform = "Vulkan",
        .is_default = true,
        .files = {.extension = ".spv", .are_binary = true},
        .passes = {passes::give_half_types},
        .printer = {.entry = print_entry},
    };
    return descriptor;
}

} // namespace vfxgen::spirv
