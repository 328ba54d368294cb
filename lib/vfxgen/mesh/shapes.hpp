// The built-in meshes.
#pragma once

#include "vfxgen/mesh/mesh.hpp"

namespace vfxgen::mesh {

/// A coloured trefoil. u runs along the tube.
Mesh make_knot();
/// A low round mound, with triangles of about one size.
Mesh make_hill();

} // namespace vfxgen::mesh
