#include "vfxgen/assets/meshes/glb_writer.hpp"

#include "vfxgen/assets/meshes/mesh.hpp"

namespace vfxgen::meshes {
namespace {

std::string media_type(std::string_view bytes) {
    return bytes.starts_with("\x89PNG")    ? "image/png"
           : bytes.starts_with("\xFF\xD8") ? "image/jpeg"
           : bytes.starts_with("RIFF")     ? "image/webp"
           : bytes.starts_with("\xABKTX")  ? "image/ktx2"
           : bytes.starts_with("DDS")      ? "image/vnd-ms.dds"
                                           : "application/octet-stream";
}

} // namespace

GlbWriter::GlbWriter(Document& document) : path_(document.path), json_(std::move(document.json)) {
    const tinygltf::Model& model = document.model;
    // Growing would hold the bytes twice, and room that is never touched costs nothing.
    binary_.reserve(model.buffers.empty() ? 0 : 4 * model.buffers[0].data.size());
    std::vector<std::size_t> starts;
    for (const tinygltf::Buffer& buffer : model.buffers) {
        starts.push_back(append(buffer.data.data(), buffer.data.size()));
    }
    const auto move_view = [&](Json& view) {
        const std::size_t start = document.at(starts, view.at("buffer").get<int>(), "buffer");
        if (start > 0) {
            view["byteOffset"] = view.value("byteOffset", std::size_t{0}) + start;
        }
        view["buffer"] = 0;
    };
    for (std::size_t i = 0; i < model.bufferViews.size(); ++i) {
        move_view(json_["bufferViews"][i]);
        if (model.bufferViews[i].extensions.contains("EXT_meshopt_compression")) {
            move_view(json_["bufferViews"][i]["extensions"]["EXT_meshopt_compression"]);
        }
    }
    for (std::size_t i = 0; i < model.images.size(); ++i) {
        Json image = json_["images"][i];
        embed_image(model.images[i], image);
        json_["images"][i] = std::move(image);
    }
}

void GlbWriter::embed_image(const tinygltf::Image& image, Json& written) {
    if (!image.image.empty()) {
        written.erase("uri");
        written["bufferView"] = add_view(image.image.data(), image.image.size());
        written.emplace("mimeType",
                        media_type({reinterpret_cast<const char*>(image.image.data()), image.image.size()}));
    } else if (image.bufferView < 0) {
        missing_images_.push_back(image.uri);
    }
}

std::size_t GlbWriter::append(const void* bytes, std::size_t size) {
    const std::size_t start = binary_.size();
    if (start + size > 3 * max_file_bytes) {
        fail_at(path_, "the baked file would pass 3 GiB; split the scene");
    }
    binary_.append(static_cast<const char*>(bytes), size).append(-size % 4, '\0');
    return start;
}

std::size_t GlbWriter::add_view(const void* bytes, std::size_t size) {
    json_["bufferViews"].push_back({{"buffer", 0}, {"byteOffset", append(bytes, size)}, {"byteLength", size}});
    return json_["bufferViews"].size() - 1;
}

std::size_t GlbWriter::add_attribute(std::span<const float> numbers, std::size_t width) {
    const std::size_t view = add_view(numbers.data(), numbers.size_bytes());
    json_["bufferViews"][view]["target"] = TINYGLTF_TARGET_ARRAY_BUFFER;
    json_["accessors"].push_back({{"bufferView", view},
                                  {"componentType", TINYGLTF_COMPONENT_TYPE_FLOAT},
                                  {"count", numbers.size() / width},
                                  {"type", fmt::format("VEC{}", width)}});
    return json_["accessors"].size() - 1;
}

std::string GlbWriter::finish() {
    Json buffer = json_["buffers"].empty() ? Json::object() : json_["buffers"][0];
    buffer.erase("uri");
    buffer["byteLength"] = binary_.size();
    json_["buffers"] = Json::array({buffer});
    std::string text = json_.dump();
    text.append(-text.size() % 4, ' ');

    const auto word = [](std::size_t number) {
        const auto value = static_cast<std::uint32_t>(number);
        return std::string(reinterpret_cast<const char*>(&value), sizeof value);
    };
    binary_.insert(0, "glTF" + word(2) + word(28 + text.size() + binary_.size()) + word(text.size()) + "JSON" + text +
                          word(binary_.size()) + std::string("BIN\0", 4));
    return std::move(binary_);
}

} // namespace vfxgen::meshes
