#pragma once

#include "vfxgen/assets/meshes/islands.hpp"

namespace vfxgen::meshes {

/// Sets the axes and reach of an island whose origin is known. Equal positions must have equal indices.
/// x is the normal of the largest face, and y follows the largest that is not nearly parallel to it. Of faces that are
/// equally large the first in the list wins, so the axes turn with the island.
void orient(std::span<const glm::vec3> positions, std::span<const std::uint32_t> triangles, Island& island);

} // namespace vfxgen::meshes
