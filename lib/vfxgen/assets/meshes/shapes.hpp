// The built-in meshes.
#pragma once

#include "vfxgen/assets/meshes/mesh.hpp"

namespace vfxgen::meshes {

/// A coloured trefoil. u runs along the tube. Its second UV set is its outline from the front.
Mesh make_knot();
/// A low round mound, with triangles of about one size. Its second UV set is the angle and the way down from the top.
Mesh make_hill();
/// A cube from -0.5 to 0.5, which its transform makes wide and low. Its second UV set has a square for each face.
Mesh make_box();

/// The cloth of a flag has this many vertices in a row, and comes before its pole.
inline constexpr std::uint32_t flag_columns = 28;
inline constexpr std::uint32_t flag_rows = 18;
/// Flat, along x from its pole, whose colour has no alpha.
/// The u of its second UV set is each vertex's column in an animation texture.
Mesh make_flag();
/// Baked boxes for the links of a hanging chain. A link lies in its box's yz plane, and is long along z.
Mesh make_chain();
/// The same for a sheet of chain mail, with `rows` of 160 links.
Mesh make_mail(std::uint32_t rows = 100);

} // namespace vfxgen::meshes
