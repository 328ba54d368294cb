// Direct3D names inputs and outputs by semantics, and Vulkan by locations.
#pragma once

#include "vfxgen/pipeline/streams/packing.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// The pipeline's location for a semantic in capitals with its number, or else one that no interface has.
/// `attributes` are those of a vertex shader.
std::uint32_t location_of(const std::string& semantic, bool is_input,
                          const std::vector<streams::Attribute>& attributes);

/// For a module that keeps its semantics as decorations, and has numbered its ports in order. This gives each its
/// semantic's location.
spirv::Binary link_by_semantics(const spirv::Binary& binary, const std::vector<streams::Attribute>& attributes);

} // namespace vfxgen::readers
