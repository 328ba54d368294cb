#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/targets/cross/chunks.hpp"

namespace vfxgen::hlsl {

/// Makes the entry point an ordinary function, `vfx_Output main(vfx_Input stage_input)`, that a new last function
/// calls. Returns those structs with their semantics. `attributes` are a vertex shader's inputs.
cross::Chunks pass_ports_as_structs(ir::Shader& shader, const std::vector<streams::Attribute>& attributes);

} // namespace vfxgen::hlsl
