// Binds and draws the shaders of an OpenGL target on a real OpenGL, as that target's own host would.
//
// Blocks, textures and varyings are found by name. Pictures are drawn upside down, so that OpenGL's rows are the
// language's, unless the entries were generated to turn the rows themselves.
#pragma once

#include "vfxgen/draw/host.hpp"
#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::draw {

/// Each function may throw opengl::Refused or opengl::Stopped. Vertices have the words of their struct.
class OpenGlHost {
public:
    using ReadEntry = std::function<opengl::Shader(const pipeline::Entry&)>;

    /// The reader's engine is OpenGL.
    OpenGlHost(const readers::Reader& reader, const pipeline::Pipeline& pipeline, ReadEntry read);

    /// The results of the vertex shader for a range of vertices, instance after instance.
    Words vertices(gpu::Draw range, const Packed& packed) const;
    /// For each triangle of the inputs, the list of triangles that one form of the geometry stage makes of it.
    std::vector<Words> triangle_lists(bool pulled, const Inputs& inputs, const Packed& packed) const;

    /// Draws finished vertices with the fragment shader alone.
    void draw_triangles(Words triangles, const Packed& packed, gpu::Frame& frame) const;
    /// Draws every triangle with all the stages of one form.
    void draw(bool pulled, const Inputs& inputs, const Packed& packed, gpu::Frame& frame) const;

private:
    /// The stages before the rasteriser.
    opengl::Program earlier_stages(bool pulled) const;
    opengl::State state_of(bool pulled) const;
    gpu::Draw whole_draw(bool pulled, const Inputs& inputs, const Packed& packed) const;
    void draw_fragments(opengl::Program program, const opengl::State& state, const gpu::Draw& draw,
                        const Packed& packed, gpu::Frame& frame) const;

    opengl::Api opengl_;
    pipeline::Api api_;
    const pipeline::Pipeline* pipeline_;
    ReadEntry read_;
};

} // namespace vfxgen::draw
