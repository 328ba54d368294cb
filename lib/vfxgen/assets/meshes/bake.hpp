// The `bake` command.
#pragma once

#include "vfxgen/assets/meshes/mesh.hpp"

namespace vfxgen::meshes {

struct Document;

struct BakeOptions {
    Encoding encoding{};
    bool overwrite = false; ///< Replace attributes that are in use.
};

struct Baked {
    std::string glb;
    std::string summary;
    std::string warnings;
};

Baked bake(Document document, const BakeOptions& options);
Baked bake_file(const std::string& path, const BakeOptions& options);

} // namespace vfxgen::meshes
