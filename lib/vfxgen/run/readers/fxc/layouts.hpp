// Checks where FXC has put things. Its bytecode knows only registers, so the SPIR-V cannot show this.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/pipeline/registers.hpp"
#include "vfxgen/run/readers/fxc/bytecode.hpp"

namespace vfxgen::readers::fxc {

/// The first member of a constant buffer that is not where the host writes it.
std::optional<std::string> find_offset_fault(const Bytecode& bytecode, const pipeline::Pipeline& pipeline,
                                             const std::vector<pipeline::Register>& registers);

/// A vertex shader whose outputs are these varyings, to see how FXC packs them.
std::string shader_with_outputs(const ir::Module& module, const pipeline::Interface& varyings);

/// Direct3D links stages by registers, whatever the semantics say. The first of `own` that lies otherwise than
/// `wanted`.
std::optional<std::string> find_packing_fault(const std::vector<Element>& own, const std::vector<Element>& wanted);

} // namespace vfxgen::readers::fxc
