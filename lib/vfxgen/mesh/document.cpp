#include "vfxgen/mesh/document.hpp"

#include "vfxgen/mesh/convert.hpp"
#include "vfxgen/mesh/mesh.hpp"
#include "vfxgen/support/encoding.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <cstring>

namespace vfxgen::mesh {
namespace {

/// tinygltf's own callbacks would expand a path as a shell does.
tinygltf::FsCallbacks plain_files() {
    const auto exists = [](const std::string& path, void*) {
        std::error_code error;
        return std::filesystem::is_regular_file(path, error);
    };
    const auto read = [](std::vector<unsigned char>* out, std::string* problem, const std::string& path, void*) {
        try {
            const std::string bytes = read_bytes(path, max_file_bytes);
            out->assign(bytes.begin(), bytes.end());
            return true;
        } catch (const Error& error) {
            *problem = error.what();
            return false;
        }
    };
    return {exists, [](const std::string& path, void*) { return path; }, read, nullptr, nullptr};
}

bool keep_image(tinygltf::Image* image, int /*index*/, std::string* /*error*/, std::string* /*warning*/, int /*width*/,
                int /*height*/, const unsigned char* bytes, int size, void* /*user*/) {
    if (image->bufferView < 0) {
        image->image.assign(bytes, bytes + size);
    }
    return true;
}

/// Checks that a GLB holds all that its headers announce.
std::string_view json_chunk(const std::string& path, std::string_view bytes) {
    const auto require = [&](std::size_t size) {
        if (size > bytes.size()) {
            fail_at(path, "this file is cut short: it has {} bytes, and needs {}", bytes.size(), size);
        }
    };
    const auto word = [&](std::size_t offset) {
        std::uint32_t value = 0;
        require(offset + sizeof value);
        std::memcpy(&value, bytes.data() + offset, sizeof value);
        return std::size_t{value};
    };
    if (word(4) != 2) {
        fail_at(path, "this is glTF {}; export it as glTF 2.0", word(4));
    }
    require(word(8));
    require(20 + word(12));
    if (20 + word(12) < word(8)) {
        require(28 + word(12) + word(20 + word(12)));
    }
    return bytes.substr(20, word(12));
}

void check_readable(const Document& document) {
    const Json& json = document.json;
    const Json version = json.is_object() && json.contains("asset") && json["asset"].is_object()
                             ? json["asset"].value("version", Json())
                             : Json();
    if (!version.is_string() || !version.get<std::string>().starts_with("2.")) {
        fail_at(document.path, "this is not glTF 2.0: asset.version is {}",
                version.is_null() ? "missing" : version.dump());
    }
    for (const Json& name : json.value("extensionsRequired", Json::array())) {
        if (name == "KHR_draco_mesh_compression" || name == "EXT_meshopt_compression" ||
            name == "KHR_meshopt_compression") {
            fail_at(document.path, "the geometry is compressed with {}, which vfxgen cannot read; export it without",
                    name.get<std::string>());
        }
    }
}

} // namespace

Document parse_document(const std::string& path, const std::string& bytes) {
    const bool is_binary = bytes.starts_with("glTF");
    const std::string text = decode_text(is_binary ? json_chunk(path, bytes) : bytes, path);
    Document document{path, ir::parse_json(text, path)};
    check_readable(document);

    tinygltf::TinyGLTF loader;
    loader.SetFsCallbacks(plain_files());
    loader.SetImageLoader(keep_image, nullptr);
    const std::string folder = std::filesystem::absolute(path).parent_path();
    std::string problem;
    std::string warnings;
    bool is_loaded = false;
    try {
        is_loaded = is_binary ? loader.LoadBinaryFromMemory(&document.model, &problem, &warnings,
                                                            reinterpret_cast<const unsigned char*>(bytes.data()),
                                                            static_cast<unsigned>(bytes.size()), folder)
                              : loader.LoadASCIIFromString(&document.model, &problem, &warnings, text.data(),
                                                           static_cast<unsigned>(text.size()), folder);
    } catch (const std::logic_error& error) {
        problem = error.what();
    }
    // tinygltf skips a primitive that it cannot parse, and says so only here.
    if (!is_loaded || problem.find("in Primitive") != std::string::npos) {
        constexpr std::size_t most_shown = 300;
        fail_at(path, "cannot read this as glTF: {}",
                replace_all(std::string(trim(problem.substr(0, most_shown))), "\n", " "));
    }
    return document;
}

Document load_document(const std::string& path) {
    const std::string extension = to_lower(std::filesystem::path(path).extension());
    const std::string bytes = read_bytes(path, max_file_bytes);
    if (extension == ".obj" || extension == ".fbx") {
        // Without a byte-order mark, comments and names may be in any code page.
        const bool is_marked_text =
            bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
        return parse_document(path, convert_to_glb(path, is_marked_text ? decode_text(bytes, path) : bytes));
    }
    if (extension != ".gltf" && extension != ".glb" && !bytes.starts_with("glTF")) {
        fail_at(path, "the extension names no format that vfxgen reads; use .gltf, .glb, .obj or .fbx");
    }
    return parse_document(path, bytes);
}

} // namespace vfxgen::mesh
