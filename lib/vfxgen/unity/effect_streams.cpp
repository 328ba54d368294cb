#include "vfxgen/unity/effect_streams.hpp"

#include "vfxgen/support/error.hpp"

namespace vfxgen::unity {

streams::Packing effect_streams(const std::string& path, const driver::Configuration& configuration) {
    const driver::Program program = driver::load(path, configuration);
    if (!program.unit.pipeline.streams) {
        fail_at(path, "this effect has no vertex streams: no VFX_VERTEX function takes a struct of VFX_STREAM fields");
    }
    return program.unit.pipeline.streams->packing;
}

} // namespace vfxgen::unity
