// How a vertex holds the origin and axes of its island. docs/raymarching.md describes it.
#pragma once

#include "vfxgen/assets/meshes/islands.hpp"

namespace vfxgen::meshes {

/// COLOR_0.
glm::vec4 encode_origin(const Island& island, glm::vec3 position, bool for_unity);
/// Two UV pairs.
glm::vec4 encode_rotation(glm::dquat rotation, bool for_unity);
/// The same for the rotation from the box to the frame (tangent, normal x tangent, normal).
glm::vec4 encode_relative_rotation(glm::dquat rotation, glm::dvec3 normal, glm::dvec3 tangent, bool for_unity);

/// The largest error in an origin, as a share of the island's thinnest half size, once colours have 8 bits.
double coarseness(const Island& island);

/// Bakes a mesh in memory, with the default encoding.
void bake_in_place(Mesh& mesh);

/// Keeps a baked mesh right when its vertices have been moved by a rotation and an even scale.
void follow_transform(Mesh& mesh, const glm::dmat3& transform);

} // namespace vfxgen::meshes
