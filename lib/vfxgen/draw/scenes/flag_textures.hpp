// The vertex animation textures of the built-in flag: a column for each vertex, and a row for each frame of one loop.
#pragma once

#include "vfxgen/assets/pictures/picture.hpp"

namespace vfxgen::scenes {

/// From the rest position, in the mesh's own space.
pictures::Picture flag_offsets_texture();
/// As in a normal map, 0.5 is 0.
pictures::Picture flag_normals_texture();

} // namespace vfxgen::scenes
