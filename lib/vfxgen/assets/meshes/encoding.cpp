#include "vfxgen/assets/meshes/encoding.hpp"

#include <glm/gtx/component_wise.hpp>

namespace vfxgen::meshes {
namespace {

constexpr glm::dvec3 mirror_x(-1, 1, 1);

glm::dquat mirrored(glm::dquat q) { return {q.w, q.x, -q.y, -q.z}; }

glm::vec4 as_uvs(glm::dquat q, bool flips_v) {
    q = q.w < 0 ? -q : q;
    return flips_v ? glm::vec4(q.x, 1 - q.y, q.z, 1 - q.w) : glm::vec4(q.x, q.y, q.z, q.w);
}

/// The offset is divided by the very float that is stored.
glm::vec4 as_color(glm::dvec3 offset, double bound) {
    const auto alpha = static_cast<float>(1 / bound);
    return {glm::clamp((offset * double{alpha} + 1.0) / 2.0, 0.0, 1.0), alpha};
}

double bound_of(const Island& island) { return std::max(1.0, glm::compMax(island.reach)); }

void store_rotation(Mesh& mesh, std::size_t vertex, glm::vec4 uvs) {
    mesh.attributes[mesh.encoding->attribute(0)][vertex] = {uvs.x, uvs.y, 0, 0};
    mesh.attributes[mesh.encoding->attribute(1)][vertex] = {uvs.z, uvs.w, 0, 0};
}

} // namespace

glm::vec4 encode_origin(const Island& island, glm::vec3 position, bool for_unity) {
    const glm::dvec3 offset = glm::conjugate(island.rotation) * (island.origin - glm::dvec3(position));
    return as_color(for_unity ? offset * mirror_x : offset, bound_of(island));
}

glm::vec4 encode_rotation(glm::dquat rotation, bool for_unity) {
    return as_uvs(for_unity ? mirrored(rotation) : rotation, for_unity);
}

glm::vec4 encode_relative_rotation(glm::dquat rotation, glm::dvec3 normal, glm::dvec3 tangent, bool for_unity) {
    const glm::dvec3 z = glm::normalize(for_unity ? normal * mirror_x : normal);
    const glm::dvec3 y = glm::normalize(glm::cross(z, for_unity ? tangent * mirror_x : tangent));
    const glm::dquat frame = glm::quat_cast(glm::dmat3(glm::cross(y, z), y, z));
    return as_uvs(glm::conjugate(frame) * (for_unity ? mirrored(rotation) : rotation), for_unity);
}

double coarseness(const Island& island) {
    constexpr double step = 1.0 / 255;
    const double bound = bound_of(island);
    // Half a step of the colour, then half a step of alpha.
    const glm::dvec3 error = step * bound * (1.0 + (bound > 1 ? island.reach / 2.0 : glm::dvec3(0)));
    const glm::dvec3 share = error / glm::max(island.reach, 1e-30);
    return island.is_flat ? std::max(share.y, share.z) : glm::compMax(share);
}

void bake_in_place(Mesh& mesh) {
    const Islands islands = find_islands(mesh.positions, mesh.indices);
    mesh.encoding = Encoding{};
    for (const std::string& name : {std::string("COLOR_0"), mesh.encoding->attribute(0), mesh.encoding->attribute(1)}) {
        mesh.attributes[name].resize(mesh.positions.size());
    }
    Column& colors = mesh.attributes["COLOR_0"];
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        const Island& island = islands.all.at(islands.of_vertex[i]);
        colors[i] = encode_origin(island, mesh.positions[i], false);
        store_rotation(mesh, i, encode_rotation(island.rotation, false));
    }
}

void follow_transform(Mesh& mesh, const glm::dmat3& transform) {
    const double scale = glm::length(transform[0]);
    const glm::dquat turn = glm::quat_cast(transform / scale);
    const bool for_unity = mesh.encoding->for_unity;
    Column& colors = mesh.attributes.at("COLOR_0");
    const Column& first = mesh.attributes.at(mesh.encoding->attribute(0));
    const Column& second = mesh.attributes.at(mesh.encoding->attribute(1));
    for (std::size_t i = 0; i < colors.size(); ++i) {
        const double bound = scale / std::max(colors[i].a, 1e-30F);
        colors[i] = as_color((2.0 * glm::dvec3(colors[i]) - 1.0) * bound, std::max(1.0, bound));
        const glm::dquat stored(for_unity ? 1 - second[i].y : second[i].y, first[i].x,
                                for_unity ? 1 - first[i].y : first[i].y, second[i].x);
        store_rotation(mesh, i, encode_rotation(turn * (for_unity ? mirrored(stored) : stored), for_unity));
    }
}

} // namespace vfxgen::meshes
