#pragma once

#include "vfxgen/compiler/program.hpp"
#include "vfxgen/pipeline/streams/packing.hpp"

namespace vfxgen::prefabs {

/// The streams that an effect's vertex stage takes. It is an error if there are none.
streams::Packing effect_streams(const std::string& path, const compiler::Configuration& configuration);

} // namespace vfxgen::prefabs
