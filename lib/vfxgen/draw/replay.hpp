// The shaders that hand finished vertices to a rasteriser, and that list the fragments which it makes of them.
// Vertices have the words of Pipeline::raster, in the language's conventions.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/run/opengl/program.hpp"

namespace vfxgen::draw {

/// A slot of a storage buffer for each of the two shaders.
struct ReplaySlots {
    std::uint32_t triangles;
    std::uint32_t fragments;
};

/// GLSL 4.50 that links by location, and reads the vertices from a buffer. `vertex_index` is the API's name for it.
std::string replay_text(const pipeline::Pipeline& pipeline, ReplaySlots slots, std::string_view vertex_index);
/// The fragment shader that goes with it.
std::string catcher_text(const pipeline::Pipeline& pipeline, ReplaySlots slots);

/// For a fragment entry of OpenGL's, which links by name and only with a shader of its own version.
opengl::Shader replay_by_name(const pipeline::Pipeline& pipeline, opengl::Profile profile);
/// The attributes from which that reads the vertices.
std::vector<gpu::VertexInput> replay_attributes(const pipeline::Interface& raster);

opengl::Orientation replay_orientation(ir::Conventions conventions);
/// Every replay on OpenGL has this state, so that each makes the very same fragments. The last vertex provokes, since
/// ES has no choice: see `spread_flat_values`.
opengl::State replay_state(const pipeline::Pipeline& pipeline, ir::RenderState render);

/// Gives all three vertices of each triangle the flat values of its first, which are those that its pixels get.
template <class Scalar> void spread_flat_values(const pipeline::Interface& raster, std::span<Scalar> triangles) {
    for (std::size_t first = 0; first < triangles.size(); first += 3 * raster.words) {
        for (const pipeline::Varying& varying : raster.varyings) {
            if (varying.location && varying.is_flat()) {
                Scalar* const own = &triangles[first + varying.leaf.first_word];
                std::copy_n(own, varying.leaf.type.width, own + raster.words);
                std::copy_n(own, varying.leaf.type.width, own + 2 * raster.words);
            }
        }
    }
}

} // namespace vfxgen::draw
