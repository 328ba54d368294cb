// Writes small glTF files for the tests.
#pragma once

#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include <nlohmann/json.hpp>

#include <cstdint>

namespace testing {

class GltfBuilder {
public:
    Json json{{"asset", {{"version", "2.0"}}}};

    /// Adds an accessor with a buffer view of its own.
    template <class T> int add(const std::vector<T>& numbers, const std::string& type, bool normalised = false) {
        const std::size_t width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : static_cast<std::size_t>(type[3] - '0');
        const int code = std::is_floating_point_v<T> ? 5126
                         : sizeof(T) == 4            ? 5125
                                                     : 5118 + 2 * int{sizeof(T)} + std::is_unsigned_v<T>;
        json["bufferViews"].push_back(
            {{"buffer", 0}, {"byteOffset", bytes_.size()}, {"byteLength", numbers.size() * sizeof(T)}});
        bytes_.append(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(T));
        bytes_.resize((bytes_.size() + 3) / 4 * 4);
        json["accessors"].push_back({{"bufferView", json["bufferViews"].size() - 1},
                                     {"componentType", code},
                                     {"count", numbers.size() / width},
                                     {"type", type},
                                     {"normalized", normalised}});
        return static_cast<int>(json["accessors"].size()) - 1;
    }

    /// Adds a mesh of one primitive, and a node that shows it.
    Json& add_mesh(const std::vector<float>& positions, const std::vector<std::uint32_t>& indices = {}) {
        Json primitive{{"attributes", {{"POSITION", add(positions, "VEC3")}}}};
        if (!indices.empty()) {
            primitive["indices"] = add(indices, "SCALAR");
        }
        json["meshes"].push_back({{"primitives", Json::array({primitive})}});
        json["nodes"].push_back({{"mesh", json["meshes"].size() - 1}});
        return this->primitive(json["meshes"].size() - 1);
    }

    Json& primitive(std::size_t mesh = 0) { return json["meshes"][mesh]["primitives"][0]; }

    /// Writes NAME.gltf and NAME.bin, and returns the path of the first.
    std::string write(const Sandbox& box, const std::string& name = "a") {
        json["buffers"] = Json::array({{{"uri", name + ".bin"}, {"byteLength", bytes_.size()}}});
        if (!json.contains("scenes")) {
            // Every node that is no child.
            std::vector<Json> roots;
            for (std::size_t i = 0; i < json["nodes"].size(); ++i) {
                roots.emplace_back(i);
            }
            for (const Json& node : json["nodes"]) {
                for (const Json& child : node.value("children", Json::array())) {
                    std::erase(roots, child);
                }
            }
            json["scenes"] = Json::array({{{"nodes", roots}}});
        }
        box.write(name + ".bin", bytes_);
        box.write(name + ".gltf", json.dump());
        return box.path() / (name + ".gltf");
    }

private:
    std::string bytes_;
};

} // namespace testing
