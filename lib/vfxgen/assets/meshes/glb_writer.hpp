#pragma once

#include "vfxgen/assets/meshes/document.hpp"

#include <span>

namespace vfxgen::meshes {

/// A document as one GLB file. Its JSON is kept, and its buffers and images move into the binary chunk.
class GlbWriter {
public:
    /// Takes the document's JSON.
    explicit GlbWriter(Document& document);

    Json& json() { return json_; }
    /// Adds an accessor of float vectors.
    std::size_t add_attribute(std::span<const float> numbers, std::size_t width);
    /// Images whose files were not found. They keep their references.
    const std::vector<std::string>& missing_images() const { return missing_images_; }
    std::string finish();

private:
    std::size_t append(const void* bytes, std::size_t size);
    std::size_t add_view(const void* bytes, std::size_t size);
    void embed_image(const tinygltf::Image& image, Json& written);

    std::string path_;
    Json json_;
    std::string binary_;
    std::vector<std::string> missing_images_;
};

} // namespace vfxgen::meshes
