#include "vfxgen/assets/meshes/read_mesh.hpp"

#include "vfxgen/assets/meshes/accessors.hpp"
#include "vfxgen/assets/meshes/pose.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "vfxgen/assets/meshes/encoding.hpp"
#include "vfxgen/assets/meshes/record.hpp"

namespace vfxgen::meshes {
namespace {

struct Placement {
    const tinygltf::Primitive* primitive;
    const tinygltf::Skin* skin;
    glm::dmat4 transform;
};

bool is_completed(const std::string& name) {
    return name == "NORMAL" || name == "TANGENT" || name == "COLOR_0" || name == "TEXCOORD_0";
}

std::vector<Placement> placements_of(const Document& document, const Pose& pose) {
    const tinygltf::Model& model = document.model;
    std::vector<Placement> all;
    const auto add = [&](const tinygltf::Mesh& mesh, const tinygltf::Skin* skin, const glm::dmat4& transform) {
        for (const tinygltf::Primitive& primitive : mesh.primitives) {
            if (has_triangles(primitive)) {
                all.push_back({&primitive, skin, transform});
            }
        }
        if (all.size() > max_vertices / 16) {
            fail_at(document.path, "this scene has more than {} parts; draw less of it", max_vertices / 16);
        }
    };
    for (std::size_t i = 0; i < model.nodes.size(); ++i) {
        if (const tinygltf::Node& node = model.nodes[i]; pose.is_shown[i] && node.mesh >= 0) {
            // Bones take a vertex all the way to the world.
            add(document.at(model.meshes, node.mesh, "mesh"),
                node.skin < 0 ? nullptr : &document.at(model.skins, node.skin, "skin"),
                node.skin < 0 ? pose.to_world[i] : glm::dmat4(1));
        }
    }
    if (model.nodes.empty()) {
        for (std::size_t i = 0; i < model.meshes.size(); ++i) {
            add(model.meshes[i], nullptr, glm::dmat4(1));
        }
    }
    return all;
}

Mesh read_part(const Document& document, const tinygltf::Primitive& primitive) {
    Mesh part{read_positions(document, primitive)};
    const std::size_t count = part.positions.size();
    part.indices = read_triangles(document, primitive, count);
    for (const auto& [name, accessor] : primitive.attributes) {
        if (is_completed(name) || (name.starts_with("TEXCOORD_") && name.size() == 10)) {
            part.attributes[name] = *read_attribute(document, primitive, name, count);
        }
    }
    if (primitive.material >= 0) {
        const std::vector<double>& color =
            document.at(document.model.materials, primitive.material, "material").pbrMetallicRoughness.baseColorFactor;
        part.attributes.try_emplace("COLOR_0", count,
                                    color.size() == 4 ? glm::vec4(glm::make_vec4(color.data())) : glm::vec4(1));
    }
    return part;
}

void move_part(const Document& document, Mesh& part, const glm::dmat4& transform) {
    if (part.encoding && part.attributes.contains("COLOR_0") && part.attributes.contains(part.encoding->attribute(0)) &&
        part.attributes.contains(part.encoding->attribute(1))) {
        const glm::dmat3 linear(transform);
        const double scale = std::cbrt(glm::determinant(linear));
        const glm::dmat3 error = glm::transpose(linear) * linear / (scale * scale) - glm::dmat3(1);
        if (!(scale > 0 && glm::length(error[0]) + glm::length(error[1]) + glm::length(error[2]) < 1e-3)) {
            fail_at(document.path, "this baked scene has several objects, and one is mirrored or unevenly scaled, so "
                                   "they cannot share a draw; apply the scale before baking");
        }
        follow_transform(part, linear);
    }
    move_mesh(part, transform);
}

void append(Mesh& whole, const Mesh& part) {
    const std::size_t first = whole.positions.size();
    for (const std::uint32_t index : part.indices) {
        whole.indices.push_back(static_cast<std::uint32_t>(first + index));
    }
    whole.positions.insert(whole.positions.end(), part.positions.begin(), part.positions.end());
    std::erase_if(whole.attributes,
                  [&](const auto& each) { return !is_completed(each.first) && !part.attributes.contains(each.first); });
    for (const auto& [name, values] : part.attributes) {
        if (first == 0 || is_completed(name) || whole.attributes.contains(name)) {
            Column& column = whole.attributes[name];
            column.resize(first, glm::vec4(NAN));
            column.insert(column.end(), values.begin(), values.end());
        }
    }
}

} // namespace

Mesh flatten(const Document& document) {
    const Pose pose = pose_of(document);
    const std::vector<Placement> placements = placements_of(document, pose);
    // Parts that share one transform stay in their own space, as an engine would draw them.
    const bool is_one_object = std::ranges::all_of(
        placements, [&](const Placement& each) { return each.transform == placements[0].transform; });
    Mesh whole{.encoding = read_record(document)};
    for (const Placement& placement : placements) {
        Mesh part = read_part(document, *placement.primitive);
        part.encoding = whole.encoding;
        if (placement.skin != nullptr) {
            apply_skin(document, *placement.primitive, *placement.skin, pose, part);
        }
        if (is_one_object) {
            whole.transform = placement.transform;
        } else {
            move_part(document, part, placement.transform);
        }
        append(whole, part);
        if (whole.positions.size() > max_vertices || whole.indices.size() > max_indices) {
            fail_at(document.path, "this scene has more than {} vertices or triangles; draw less of it", max_vertices);
        }
    }
    if (whole.indices.empty()) {
        fail_at(document.path, "this scene has no triangles; points and lines cannot be drawn");
    }
    const Bounds bounds = bounds_of(whole.positions, whole.transform);
    const double size = glm::distance(bounds.lo, bounds.hi);
    if (!(size > 1e-12 && size < 1e12) || !std::isnormal(glm::determinant(whole.transform))) {
        fail_at(document.path, "this scene is too small, too large or too flat to draw; check the scale of its nodes");
    }
    complete(whole);
    return whole;
}

Mesh read_mesh(const std::string& path) { return flatten(load_document(path)); }

} // namespace vfxgen::meshes
