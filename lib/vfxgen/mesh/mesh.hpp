// Triangles in glTF's conventions: right-handed, +Y up, front faces counter-clockwise, v running down.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace vfxgen::mesh {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U;
/// In one accessor, and in all that is drawn or baked.
inline constexpr std::size_t max_vertices = 16'000'000;
inline constexpr std::size_t max_indices = 3 * max_vertices;

/// A value for each vertex. Components that the attribute lacks are 0, and a missing alpha is 1.
using Column = std::vector<glm::vec4>;

struct Mesh {
    std::vector<glm::vec3> positions{};
    std::vector<std::uint32_t> indices{};
    std::map<std::string, Column> attributes{}; ///< By their names in glTF.
    glm::dmat4 transform{1};                    ///< To the file's world.
};

/// The scene of a glTF, GLB, OBJ or FBX file as one mesh, in the pose of its nodes. It has NORMAL, TANGENT, COLOR_0
/// and TEXCOORD_0, and the other TEXCOORDs that all of its parts have.
Mesh read_mesh(const std::string& path);

/// Gives those four attributes to each vertex that lacks them, which is to say whose x is NaN.
void complete(Mesh& mesh);

struct Bounds {
    glm::dvec3 lo;
    glm::dvec3 hi;
};

Bounds bounds_of(const std::vector<glm::vec3>& positions, const glm::dmat4& transform);

} // namespace vfxgen::mesh
