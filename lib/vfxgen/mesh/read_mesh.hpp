#pragma once

#include "vfxgen/mesh/document.hpp"
#include "vfxgen/mesh/mesh.hpp"

namespace vfxgen::mesh {

/// What `read_mesh` makes of a document.
Mesh flatten(const Document& document);

} // namespace vfxgen::mesh
