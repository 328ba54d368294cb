#include "vfxgen/assets/meshes/islands.hpp"

#include "vfxgen/assets/meshes/groups.hpp"
#include "vfxgen/assets/meshes/orientation.hpp"

#include <bit>

namespace vfxgen::meshes {
namespace {

/// For each vertex, the first that has its position.
std::vector<std::uint32_t> weld(std::span<const glm::vec3> positions) {
    std::vector<std::uint32_t> table(std::bit_ceil(2 * positions.size() + 1), Islands::none);
    std::vector<std::uint32_t> firsts(positions.size());
    for (std::uint32_t i = 0; i < positions.size(); ++i) {
        std::uint64_t hash = 0;
        for (int axis = 0; axis < 3; ++axis) {
            // Adding 0 makes -0 the same as 0.
            hash = (hash ^ std::bit_cast<std::uint32_t>(positions[i][axis] + 0.0F)) * 0x9e3779b97f4a7c15ULL;
            hash ^= hash >> 32U;
        }
        std::size_t slot = hash & (table.size() - 1);
        while (table[slot] != Islands::none && positions[table[slot]] != positions[i]) {
            slot = (slot + 1) & (table.size() - 1);
        }
        firsts[i] = table[slot] = std::min(table[slot], i);
    }
    return firsts;
}

void set_origins(std::span<const glm::vec3> positions, const std::vector<std::uint32_t>& welded, Islands& islands) {
    std::vector<std::uint32_t> counts(islands.all.size());
    for (std::uint32_t i = 0; i < positions.size(); ++i) {
        if (const std::uint32_t own = islands.of_vertex[i]; own != Islands::none && welded[i] == i) {
            islands.all[own].origin += glm::dvec3(positions[i]);
            ++counts[own];
        }
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
        islands.all[i].origin /= counts[i];
    }
}

} // namespace

Islands find_islands(std::span<const glm::vec3> positions, std::span<const std::uint32_t> indices) {
    const std::vector<std::uint32_t> welded = weld(positions);
    Groups groups(positions.size());
    for (std::size_t i = 0; i < indices.size(); ++i) {
        groups.join(welded[indices[i]], welded[indices[i - i % 3]]);
    }

    // Number the islands, and sort the triangles by them without changing their order within one.
    Islands islands{{}, std::vector(positions.size(), Islands::none)};
    const auto island_of = [&](std::uint32_t vertex) -> std::uint32_t& {
        return islands.of_vertex[groups.find(welded[vertex])];
    };
    std::vector<std::size_t> ends;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        std::uint32_t& own = island_of(indices[i]);
        own = std::min(own, static_cast<std::uint32_t>(ends.size()));
        ends.resize(std::max<std::size_t>(ends.size(), own + 1));
        ends[own] += 3;
    }
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
    std::vector<std::uint32_t> sorted(indices.size());
    for (const std::uint32_t index : indices) {
        sorted[ends[island_of(index)]++] = welded[index];
    }
    for (std::uint32_t i = 0; i < positions.size(); ++i) {
        islands.of_vertex[i] = island_of(i);
    }

    islands.all.resize(ends.size());
    set_origins(positions, welded, islands);
    for (std::size_t i = 0, first = 0; i < ends.size(); first = ends[i++]) {
        orient(positions, std::span(sorted).subspan(first, ends[i] - first), islands.all[i]);
    }
    return islands;
}

} // namespace vfxgen::meshes
