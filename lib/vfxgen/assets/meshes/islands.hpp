// Finds the separate pieces of a mesh, and gives each an origin and axes.
#pragma once

#include "vfxgen/assets/meshes/mesh.hpp"

#include <glm/gtc/quaternion.hpp>

#include <span>

namespace vfxgen::meshes {

struct Island {
    glm::dvec3 origin{0};
    glm::dquat rotation{1, 0, 0, 0}; ///< From the box's space to the object's.
    glm::dvec3 reach{0};             ///< The largest distance of a vertex from the origin along each of its axes.
    bool is_flat = false;            ///< Its y comes from an edge.
    bool is_degenerate = false;      ///< It has no area, and takes the object's axes.
};

struct Islands {
    static constexpr std::uint32_t none = UINT32_MAX;

    std::vector<Island> all;
    std::vector<std::uint32_t> of_vertex; ///< `none` for a vertex of no triangle.
};

/// Triangles belong together if they share a position exactly.
Islands find_islands(std::span<const glm::vec3> positions, std::span<const std::uint32_t> indices);

} // namespace vfxgen::meshes
