#include "vfxgen/assets/meshes/convert.hpp"

#include "vfxgen/support/error.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <filesystem>

namespace vfxgen::meshes {
namespace {

/// Serves the main file from memory, and regular files beside it, such as its materials, from the disk.
class MeshFiles : public Assimp::DefaultIOSystem {
public:
    MeshFiles(const std::string& path, const std::string& content) : path_(path), content_(content) {}

    Assimp::IOStream* Open(const char* path, const char* mode) override {
        if (path == path_) {
            return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(content_.data()), content_.size());
        }
        return Exists(path) ? DefaultIOSystem::Open(path, mode) : nullptr;
    }

    bool Exists(const char* path) const override {
        std::error_code error;
        return path == path_ || std::filesystem::is_regular_file(path, error);
    }

private:
    const std::string& path_;
    const std::string& content_;
};

} // namespace

std::string convert_to_glb(const std::string& path, const std::string& content) {
    Assimp::Importer importer;
    importer.SetIOHandler(new MeshFiles(path, content)); // The importer owns it.
    const aiScene* scene =
        importer.ReadFile(path, aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_SortByPType);
    if (scene == nullptr || scene->mNumMeshes == 0) {
        fail_at(path, "cannot read this mesh: {}", scene == nullptr ? importer.GetErrorString() : "it has no faces");
    }
    Assimp::Exporter exporter;
    const aiExportDataBlob* blob = exporter.ExportToBlob(scene, "glb2");
    if (blob == nullptr) {
        fail_at(path, "cannot convert this mesh to glTF: {}", exporter.GetErrorString());
    }
    return {static_cast<const char*>(blob->data), blob->size};
}

} // namespace vfxgen::meshes
