#pragma once

#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// The first way in which the shader's bindings, offsets, inputs or outputs, as SPIRV-Cross reflects them, are not
/// those of the pipeline. A shader without one is safe to bind.
std::optional<std::string> find_interface_fault(const spirv::Binary& shader, const pipeline::Pipeline& pipeline,
                                                const pipeline::Entry& entry, pipeline::Api api);

} // namespace vfxgen::readers
