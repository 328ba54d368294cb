// Lets the host see what a vertex or geometry shader outputs. Not every driver has transform feedback.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

inline constexpr std::uint32_t capture_slot = 63;

/// Makes the shader also store each vertex in the buffer at `capture_slot`. The buffer's first word is the number of
/// records for each instance, or for each triangle of a geometry shader. A record is a 1, then the vertex's words.
spirv::Binary capture_outputs(const spirv::Binary& shader, ir::Stage stage, const pipeline::Interface& outputs);

} // namespace vfxgen::readers
