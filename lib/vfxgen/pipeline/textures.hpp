// What the markers and the code say about a stage's textures.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

/// Gives each texture its sampler and `needs_own_size`, and reports markers that contradict each other.
void describe_textures(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics);

} // namespace vfxgen::pipeline
