// Stand-ins for the attributes that a mesh lacks.
#include "vfxgen/assets/meshes/mesh.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace vfxgen::meshes {
namespace {

template <class Make> void fill_gaps(Mesh& mesh, const char* name, const Make& make) {
    Column& column = mesh.attributes[name];
    column.resize(mesh.positions.size(), glm::vec4(NAN));
    for (std::size_t i = 0; i < column.size(); ++i) {
        column[i] = std::isnan(column[i].x) ? make(i) : column[i];
    }
}

glm::dvec3 unit_or(glm::dvec3 v, glm::dvec3 fallback) {
    return std::isnormal(glm::length(v)) ? glm::normalize(v) : fallback;
}

} // namespace

Bounds bounds_of(const std::vector<glm::vec3>& positions, const glm::dmat4& transform) {
    Bounds bounds{glm::dvec3(HUGE_VAL), glm::dvec3(-HUGE_VAL)};
    for (const glm::vec3& position : positions) {
        const glm::dvec3 moved(transform * glm::dvec4(position, 1));
        bounds = {glm::min(bounds.lo, moved), glm::max(bounds.hi, moved)};
    }
    return bounds;
}

void complete(Mesh& mesh) {
    fill_gaps(mesh, "COLOR_0", [](std::size_t) { return glm::vec4(1); });

    // A projection, with u along the longest side and v along the next.
    const Bounds bounds = bounds_of(mesh.positions, glm::dmat4(1));
    const glm::dvec3 size = glm::max(bounds.hi - bounds.lo, 1e-30);
    std::array axes{0, 1, 2};
    std::ranges::sort(axes, {}, [&](int axis) { return std::pair(-size[axis], axis); });
    fill_gaps(mesh, "TEXCOORD_0", [&](std::size_t i) {
        const glm::dvec3 share = (glm::dvec3(mesh.positions[i]) - bounds.lo) / size;
        return glm::vec4(share[axes[0]], 1 - share[axes[1]], 0, 0);
    });

    std::vector<glm::dvec3> facing(mesh.positions.size());
    std::vector<glm::dvec3> along_u(mesh.positions.size());
    std::vector<double> turn(mesh.positions.size());
    const Column& uvs = mesh.attributes["TEXCOORD_0"];
    for (auto corner = mesh.indices.begin(); corner != mesh.indices.end(); corner += 3) {
        const glm::dvec3 a = glm::dvec3(mesh.positions[corner[1]]) - glm::dvec3(mesh.positions[corner[0]]);
        const glm::dvec3 b = glm::dvec3(mesh.positions[corner[2]]) - glm::dvec3(mesh.positions[corner[0]]);
        const glm::dvec4 s = uvs[corner[1]] - uvs[corner[0]];
        const glm::dvec4 t = uvs[corner[2]] - uvs[corner[0]];
        const double area = s.x * t.y - s.y * t.x;
        for (int i = 0; i < 3; ++i) {
            facing[corner[i]] += glm::cross(a, b);
            along_u[corner[i]] += (a * t.y - b * s.y) * glm::sign(area);
            turn[corner[i]] += area;
        }
    }
    fill_gaps(mesh, "NORMAL", [&](std::size_t i) { return glm::vec4(unit_or(facing[i], {0, 1, 0}), 0); });
    const Column& normals = mesh.attributes["NORMAL"];
    fill_gaps(mesh, "TANGENT", [&](std::size_t i) {
        const glm::dvec3 normal = unit_or(glm::dvec3(normals[i]), {0, 1, 0});
        const glm::dvec3 any = std::fabs(normal.x) < 0.9 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 0, 1);
        const glm::dvec3 wanted = unit_or(along_u[i], any);
        const glm::dvec3 chosen = std::fabs(glm::dot(wanted, normal)) < 0.99 ? wanted : any;
        // v runs down, so a picture that is not mirrored has a negative area.
        return glm::vec4(glm::normalize(chosen - normal * glm::dot(chosen, normal)), turn[i] > 0 ? -1 : 1);
    });
}

} // namespace vfxgen::meshes
