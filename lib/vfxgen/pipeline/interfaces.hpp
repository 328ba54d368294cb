// Reads the structs that stages take and return.
#pragma once

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

/// Whether the type is a struct whose markers make it vertex streams.
bool is_streams(const ir::Module& module, ir::Type type);

VertexStreams read_streams(const ir::Module& module, ir::Type type, ir::Diagnostics& diagnostics);

/// `at` is the stage that returns the type.
Interface read_interface(const ir::Module& module, ir::Type type, bool is_rasterised, ir::Location at,
                         ir::Diagnostics& diagnostics);

FragmentResult read_fragment_result(const ir::Module& module, const ir::Function& stage, ir::Diagnostics& diagnostics);

ir::RenderState read_state(const ir::Function& stage);

} // namespace vfxgen::pipeline
