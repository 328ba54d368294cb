#include "vfxgen/assets/meshes/shapes.hpp"

#include <glm/geometric.hpp>
#include <glm/gtc/constants.hpp>
#include <glm/trigonometric.hpp>

#include "vfxgen/assets/meshes/encoding.hpp"
#include <cmath>
#include <glm/gtc/matrix_transform.hpp>

namespace vfxgen::meshes {
namespace {

constexpr auto turn = glm::two_pi<float>();

glm::vec3 trefoil(float u) {
    const float angle = turn * u;
    return {std::sin(angle) + 2 * std::sin(2 * angle), 2 * std::cos(2 * angle) - std::cos(angle), -std::sin(3 * angle)};
}

/// The two triangles of each cell of a grid whose rows have `side` vertices.
template <class Keep> void join_grid(Mesh& mesh, std::uint32_t side, const Keep& keep) {
    for (std::uint32_t i = 0; i + side + 1 < mesh.positions.size(); ++i) {
        if (i % side != side - 1 && keep(i)) {
            mesh.indices.insert(mesh.indices.end(), {i, i + 1, i + side, i + 1, i + side + 1, i + side});
        }
    }
}

constexpr float link_pitch = 1.04F;

/// A box with a vertex of its own for each corner of each face, as exporters write it.
void add_box(Mesh& mesh, glm::vec3 center, glm::quat rotation, glm::vec3 half_size) {
    for (int face = 0; face < 6; ++face) {
        const auto first = static_cast<std::uint32_t>(mesh.positions.size());
        const float side = face % 2 == 0 ? 1 : -1;
        for (int corner = 0; corner < 4; ++corner) {
            glm::vec3 p(side);
            p[(face / 2 + 1) % 3] = corner % 2 == 0 ? -side : side;
            p[(face / 2 + 2) % 3] = corner < 2 ? -1 : 1;
            mesh.positions.push_back(center + rotation * (p * half_size));
        }
        mesh.indices.insert(mesh.indices.end(), {first, first + 1, first + 2, first + 1, first + 3, first + 2});
    }
}

void add_link(Mesh& mesh, glm::vec3 center, glm::quat rotation) {
    add_box(mesh, center, rotation, {0.14F, 0.5F, 0.8F});
}

Mesh baked(Mesh mesh) {
    complete(mesh);
    bake_in_place(mesh);
    return mesh;
}

} // namespace

Mesh make_knot() {
    constexpr std::uint32_t rings = 150;
    constexpr std::uint32_t sides = 10;
    Mesh mesh;
    for (std::uint32_t ring = 0; ring <= rings; ++ring) {
        const float u = static_cast<float>(ring) / rings;
        const glm::vec3 ahead = glm::normalize(trefoil(u + 1e-3F) - trefoil(u - 1e-3F));
        const glm::vec3 out = glm::normalize(glm::cross(ahead, glm::vec3(0, 0, 1)));
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const float v = static_cast<float>(side) / sides;
            const glm::vec3 normal = std::cos(turn * v) * out + std::sin(turn * v) * glm::cross(ahead, out);
            mesh.positions.push_back(trefoil(u) + 0.42F * normal);
            mesh.attributes["NORMAL"].emplace_back(normal, 0);
            mesh.attributes["TEXCOORD_0"].emplace_back(u, v, 0, 0);
            mesh.attributes["TEXCOORD_1"].emplace_back(
                0.5F + glm::vec2(mesh.positions.back()) * glm::vec2(1, -1) / 7.0F, 0, 0);
            mesh.attributes["COLOR_0"].emplace_back(0.68F + 0.32F * glm::cos(turn * (u + glm::vec3(0, 0.2F, 0.45F))),
                                                    1);
        }
    }
    join_grid(mesh, sides + 1, [](std::uint32_t) { return true; });
    complete(mesh);
    return mesh;
}

Mesh make_hill() {
    constexpr std::uint32_t side = 51;
    Mesh mesh;
    for (std::uint32_t row = 0; row < side; ++row) {
        for (std::uint32_t column = 0; column < side; ++column) {
            const glm::vec2 p = glm::vec2(row, column) * (2.0F / (side - 1)) - 1.0F;
            const float dome = std::max(0.0F, 1 - glm::dot(p, p));
            mesh.positions.emplace_back(p.x, 0.24F * dome * dome, p.y);
            mesh.attributes["TEXCOORD_1"].emplace_back(0.5F + std::atan2(p.y, p.x) / turn,
                                                       std::min(glm::length(p), 1.0F), 0, 0);
        }
    }
    join_grid(mesh, side,
              [&](std::uint32_t i) { return glm::length(mesh.positions[i] + mesh.positions[i + side + 1]) < 2; });
    complete(mesh);
    return mesh;
}

Mesh make_box() {
    Mesh mesh{.transform = glm::scale(glm::dmat4(1), {3, 2, 3})};
    add_box(mesh, glm::vec3(0), glm::quat(1, 0, 0, 0), glm::vec3(0.5F));
    for (int vertex = 0; vertex < std::ssize(mesh.positions); ++vertex) {
        const int face = vertex / 4;
        const glm::vec2 corner(glm::ivec2(vertex % 2, vertex % 4 / 2));
        mesh.attributes["TEXCOORD_0"].emplace_back(corner, 0, 0);
        mesh.attributes["TEXCOORD_1"].emplace_back(
            (glm::vec2(glm::ivec2(face % 3, face / 3)) + corner) / glm::vec2(3, 2), 0, 0);
    }
    complete(mesh);
    return mesh;
}

Mesh make_flag() {
    Mesh mesh;
    for (std::uint32_t row = 0; row < flag_rows; ++row) {
        for (std::uint32_t column = 0; column < flag_columns; ++column) {
            const glm::vec2 uv = glm::vec2(column, row) / glm::vec2(flag_columns - 1, flag_rows - 1);
            mesh.positions.emplace_back(2 * uv.x, 0.7F + 1.25F * uv.y, 0);
            mesh.attributes["TEXCOORD_0"].emplace_back(uv.x, 1 - uv.y, 0, 0);
        }
    }
    join_grid(mesh, flag_columns, [](std::uint32_t) { return true; });
    const std::size_t cloth = mesh.positions.size();
    add_box(mesh, {-0.02F, 1, 0}, glm::angleAxis(turn / 8, glm::vec3(0, 1, 0)), {0.022F, 1, 0.022F});
    mesh.attributes["TEXCOORD_0"].resize(mesh.positions.size(), glm::vec4(0));
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        mesh.attributes["TEXCOORD_1"].emplace_back(
            (static_cast<float>(i) + 0.5F) / static_cast<float>(mesh.positions.size()), 1, 0, 0);
        mesh.attributes["COLOR_0"].push_back(i < cloth ? glm::vec4(1) : glm::vec4(0.7F, 0.7F, 0.72F, 0));
    }
    complete(mesh);
    return mesh;
}

Mesh make_chain() {
    constexpr int hanging_links = 8;
    constexpr int links = 27;
    Mesh mesh;
    glm::vec3 joint(0);
    float heading = -0.9F;
    for (int i = 0; i < links; ++i) {
        // It falls from above, levels out, and coils on the ground.
        const float fall =
            i < hanging_links ? 1.5F * std::sqrt(1 - static_cast<float>(i * i) / (hanging_links * hanging_links)) : 0;
        heading += i < hanging_links ? 0 : 0.5F - 0.016F * static_cast<float>(i - hanging_links);
        const glm::quat along = glm::angleAxis(heading, glm::vec3(0, 1, 0)) * glm::angleAxis(fall, glm::vec3(1, 0, 0));
        const glm::vec3 step = along * glm::vec3(0, 0, link_pitch);
        add_link(mesh, joint + step / 2.0F,
                 along * glm::angleAxis(turn * (0.125F + 0.25F * static_cast<float>(i % 2)), glm::vec3(0, 0, 1)));
        joint += step;
    }
    return baked(std::move(mesh));
}

Mesh make_mail(std::uint32_t rows) {
    Mesh mesh;
    for (std::uint32_t row = 0; row < rows; ++row) {
        for (std::uint32_t column = 0; column < 160; ++column) {
            add_link(mesh, glm::vec3(column, 0, row) * glm::vec3(0.8F, 0, link_pitch),
                     glm::angleAxis(glm::radians((row + column) % 2 == 0 ? 120.0F : 60.0F), glm::vec3(0, 0, 1)));
        }
    }
    return baked(std::move(mesh));
}

} // namespace vfxgen::meshes
