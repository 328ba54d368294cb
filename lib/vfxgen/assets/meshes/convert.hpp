#pragma once

#include <string>

namespace vfxgen::meshes {

/// An OBJ or FBX file as a GLB, by Assimp. `content` is read in place of the file at `path`.
std::string convert_to_glb(const std::string& path, const std::string& content);

} // namespace vfxgen::meshes
