#include "vfxgen/assets/prefabs/effect_streams.hpp"

#include "vfxgen/support/error.hpp"

namespace vfxgen::prefabs {

streams::Packing effect_streams(const std::string& path, const compiler::Configuration& configuration) {
    const compiler::Program program = compiler::load(path, configuration);
    if (!program.unit.pipeline.streams) {
        fail_at(path, "this effect has no vertex streams: no VFX_VERTEX function takes a struct of VFX_STREAM fields");
    }
    return program.unit.pipeline.streams->packing;
}

} // namespace vfxgen::prefabs
