#include "vfxgen/assets/meshes/orientation.hpp"

#include "vfxgen/assets/meshes/groups.hpp"

#include <glm/gtx/component_wise.hpp>

#include <optional>

namespace vfxgen::meshes {
namespace {

/// Normals further apart than this cosine give a sound second axis.
constexpr double parallel_cosine = 0.95;

/// A direction, with a size that rounding may have changed by `doubt`.
struct Candidate {
    glm::dvec3 vector{0};
    double doubt = 0;

    double size() const { return glm::length(vector); }
    bool is_sound() const { return size() > doubt; }
};

struct Edge {
    std::uint32_t low, high;
    std::uint32_t corner; ///< Where it starts.

    auto operator<=>(const Edge&) const = default;
    bool joins(const Edge& other) const { return low == other.low && high == other.high; }
};

/// The first of the largest candidates, leaving out those nearly along `avoided`.
std::optional<glm::dvec3> choose(const std::vector<Candidate>& candidates, glm::dvec3 avoided) {
    const auto is_usable = [&](const Candidate& each) {
        return each.is_sound() && std::fabs(glm::dot(each.vector, avoided)) < parallel_cosine * each.size();
    };
    double least = 0;
    for (const Candidate& each : candidates) {
        least = is_usable(each) ? std::max(least, each.size() * (1 - 1e-5) - each.doubt) : least;
    }
    for (const Candidate& each : candidates) {
        if (is_usable(each) && each.size() + each.doubt >= least) {
            return glm::normalize(each.vector - avoided * glm::dot(each.vector, avoided));
        }
    }
    return std::nullopt;
}

class Surface {
public:
    Surface(std::span<const glm::vec3> positions, std::span<const std::uint32_t> triangles)
        : positions_(positions), triangles_(triangles) {
        edges_.reserve(triangles.size());
        for (std::uint32_t corner = 0; corner < triangles.size(); ++corner) {
            const auto [low, high] = std::minmax(triangles[corner], triangles[next(corner)]);
            edges_.push_back({low, high, corner});
            grain_ = std::max<double>(grain_, 0x1p-23 * glm::compMax(glm::abs(positions[triangles[corner]])));
        }
        std::ranges::sort(edges_);
    }

    /// Twice the area of each face, along its normal, at the place of its first triangle.
    std::vector<Candidate> faces() const {
        std::vector<Candidate> areas(triangles_.size() / 3);
        for (std::uint32_t i = 0; i < areas.size(); ++i) {
            const glm::dvec3 a = side(3 * i);
            const glm::dvec3 b = side(3 * i + 1);
            areas[i] = {glm::cross(a, b), grain_ * (glm::length(a) + glm::length(b))};
        }
        Groups groups(areas.size());
        for (std::size_t i = 1; i < edges_.size(); ++i) {
            if (edges_[i].joins(edges_[i - 1]) &&
                are_coplanar(areas[edges_[i].corner / 3], areas[edges_[i - 1].corner / 3])) {
                groups.join(edges_[i].corner / 3, edges_[i - 1].corner / 3);
            }
        }
        for (std::uint32_t i = 0; i < areas.size(); ++i) {
            if (const std::uint32_t first = groups.find(i); first != i) {
                areas[first] = {areas[first].vector + areas[i].vector, areas[first].doubt + areas[i].doubt};
                areas[i] = {};
            }
        }
        return areas;
    }

    /// The edges of the outline, or with `inner` all edges, in the order of the triangles.
    std::vector<Candidate> edges(bool inner) const {
        std::vector<Candidate> found(edges_.size());
        for (std::size_t i = 0; i < edges_.size(); ++i) {
            const bool is_shared =
                (i > 0 && edges_[i].joins(edges_[i - 1])) || (i + 1 < edges_.size() && edges_[i].joins(edges_[i + 1]));
            if (inner || !is_shared) {
                found[edges_[i].corner] = {side(edges_[i].corner), 2 * grain_};
            }
        }
        return found;
    }

private:
    static std::uint32_t next(std::uint32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

    static bool are_coplanar(const Candidate& a, const Candidate& b) {
        constexpr double least_angle = 0.002;
        constexpr double most_angle = 0.3;
        const double angle = std::clamp(2 * (a.doubt / a.size() + b.doubt / b.size()), least_angle, most_angle);
        return a.is_sound() && b.is_sound() && glm::distance(a.vector / a.size(), b.vector / b.size()) < angle;
    }

    glm::dvec3 side(std::uint32_t corner) const {
        return glm::dvec3(positions_[triangles_[next(corner)]]) - glm::dvec3(positions_[triangles_[corner]]);
    }

    std::span<const glm::vec3> positions_;
    std::span<const std::uint32_t> triangles_;
    std::vector<Edge> edges_;
    double grain_ = 0; ///< The spacing of floats at the island's distance from the object's origin.
};

} // namespace

void orient(std::span<const glm::vec3> positions, std::span<const std::uint32_t> triangles, Island& island) {
    const Surface surface(positions, triangles);
    const std::vector<Candidate> faces = surface.faces();
    const std::optional<glm::dvec3> x = choose(faces, glm::dvec3(0));
    std::optional<glm::dvec3> y = x ? choose(faces, *x) : std::nullopt;
    island.is_flat = x && !y;
    for (const bool inner : {false, true}) {
        y = x && !y ? choose(surface.edges(inner), *x) : y;
    }
    island.is_degenerate = !y;
    if (x && y) {
        island.rotation = glm::normalize(glm::quat_cast(glm::dmat3(*x, *y, glm::cross(*x, *y))));
    }
    const glm::dmat3 axes = glm::mat3_cast(island.rotation);
    for (const std::uint32_t vertex : triangles) {
        island.reach = glm::max(island.reach, glm::abs((glm::dvec3(positions[vertex]) - island.origin) * axes));
    }
}

} // namespace vfxgen::meshes
