// Writes ROWS x 160 boxes, not yet baked, as a GLB file.
#include "vfxgen/assets/meshes/glb_writer.hpp"
#include "vfxgen/assets/meshes/shapes.hpp"
#include "vfxgen/support/files.hpp"

int main(int argc, char** argv) try {
    using namespace vfxgen::meshes;
    if (argc != 3) {
        throw std::invalid_argument("usage: vfxgen_bench_boxes ROWS FILE.glb");
    }
    const Mesh mesh = make_mail(static_cast<std::uint32_t>(std::stoul(argv[1])));
    Document document{argv[2],
                      Json::parse(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2}]}]})")};
    GlbWriter writer(document);
    const Column& padded = mesh.attributes.at("NORMAL");
    for (const std::vector<glm::vec3>& vectors :
         {mesh.positions, std::vector<glm::vec3>(padded.begin(), padded.end())}) {
        writer.add_attribute({&vectors[0].x, 3 * vectors.size()}, 3);
    }
    writer.add_attribute({reinterpret_cast<const float*>(mesh.indices.data()), mesh.indices.size()}, 1);
    writer.json()["accessors"][2].update({{"type", "SCALAR"}, {"componentType", TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT}});
    writer.json()["bufferViews"][2]["target"] = TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER;
    vfxgen::write_file(argv[2], writer.finish());
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
