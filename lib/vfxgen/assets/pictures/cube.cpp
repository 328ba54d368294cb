#include "vfxgen/assets/pictures/cube.hpp"

#include <cmath>
#include <numeric>

namespace vfxgen::pictures {
namespace {

using FaceAxes = std::array<Direction, 3>;

// clang-format off
constexpr std::array<FaceAxes, cube_faces> face_axes{{
    {{{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}},
    {{{0, 0, 1},  {0, -1, 0}, {-1, 0, 0}}},
    {{{1, 0, 0},  {0, 0, 1},  {0, 1, 0}}},
    {{{1, 0, 0},  {0, 0, -1}, {0, -1, 0}}},
    {{{1, 0, 0},  {0, -1, 0}, {0, 0, 1}}},
    {{{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}},
}};
// clang-format on

} // namespace

Direction in_axes_of(std::size_t face, const Direction& vector) {
    const auto along = [&](std::size_t axis) {
        return std::inner_product(vector.begin(), vector.end(), face_axes[face][axis].begin(), 0.0);
    };
    return {along(0), along(1), along(2)};
}

FacePoint on_cube(const Direction& direction) {
    std::size_t axis = 2;
    for (const std::size_t other : {1U, 0U}) {
        axis = std::fabs(direction[other]) > std::fabs(direction[axis]) ? other : axis;
    }
    const std::size_t face = 2 * axis + (direction[axis] < 0 ? 1 : 0);
    const auto [across, down, toward] = in_axes_of(face, direction);
    return toward > 0 ? FacePoint{face, 0.5 + 0.5 * across / toward, 0.5 + 0.5 * down / toward}
                      : FacePoint{face, 0.5, 0.5};
}

Direction direction_to(const FacePoint& point) {
    const auto& [across, down, toward] = face_axes[point.face];
    Direction direction{};
    for (std::size_t i = 0; i < direction.size(); ++i) {
        direction[i] = (2 * point.u - 1) * across[i] + (2 * point.v - 1) * down[i] + toward[i];
    }
    return direction;
}

} // namespace vfxgen::pictures
