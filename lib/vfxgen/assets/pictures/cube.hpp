// Where a direction meets a cube map. Every API has these faces, in the order +X, -X, +Y, -Y, +Z, -Z.
#pragma once

#include <array>
#include <cstddef>

namespace vfxgen::pictures {

inline constexpr std::size_t cube_faces = 6;

using Direction = std::array<double, 3>;

/// From the middle of the cube, u runs to the right and v down.
struct FacePoint {
    std::size_t face;
    double u;
    double v;
};

/// The vector along the face's u, along its v, and toward it.
Direction in_axes_of(std::size_t face, const Direction& vector);

FacePoint on_cube(const Direction& direction);
/// Not of unit length.
Direction direction_to(const FacePoint& point);

} // namespace vfxgen::pictures
