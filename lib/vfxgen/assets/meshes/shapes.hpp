// The built-in meshes.
#pragma once

#include "vfxgen/assets/meshes/mesh.hpp"

namespace vfxgen::meshes {

/// A coloured trefoil. u runs along the tube.
Mesh make_knot();
/// A low round mound, with triangles of about one size.
Mesh make_hill();
/// Baked boxes for the links of a hanging chain. A link lies in its box's yz plane, and is long along z.
Mesh make_chain();
/// The same for a sheet of chain mail, with `rows` of 160 links.
Mesh make_mail(std::uint32_t rows = 100);

} // namespace vfxgen::meshes
