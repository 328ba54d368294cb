#include "vfxgen/render/mesh_scene.hpp"

#include "vfxgen/scene/particles.hpp"

namespace vfxgen::render {

std::vector<std::string> mesh_scene_names() { return {"chunk"}; }

scene::Scene make_mesh_scene(const emit::Unit& /*unit*/, const std::string& /*name*/, const std::string& /*path*/) {
    scene::Scene chunk = scene::make_cloud({"debris", {"Position", "Normal", "Tangent", "UV"}, true});
    chunk.geometry.transforms.clear();
    return chunk;
}

} // namespace vfxgen::render
