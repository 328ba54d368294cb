#include "vfxgen/run/opengl/worker/draws.hpp"

#include "vfxgen/run/opengl/worker/memory.hpp"

#include <algorithm>

namespace vfxgen::opengl {
namespace {

/// Turns a capability on for as long as it lives.
class Enabled {
public:
    Enabled(const Functions& gl, GLenum capability, bool is_wanted = true) : gl_(gl), capability_(capability) {
        if (is_wanted) {
            gl.Enable(capability);
        }
    }
    Enabled(const Enabled&) = delete;
    Enabled& operator=(const Enabled&) = delete;
    ~Enabled() { gl_.Disable(capability_); }

private:
    const Functions& gl_;
    GLenum capability_;
};

/// A framebuffer that is drawn to, with its viewport.
class Canvas {
public:
    Canvas(const Functions& gl, std::uint32_t width, std::uint32_t height)
        : gl_(gl), width_(width), height_(height), framebuffer_(gl.GenFramebuffers, gl.DeleteFramebuffers) {
        gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
        gl.Viewport(0, 0, static_cast<GLsizei>(width), static_cast<GLsizei>(height));
    }

    void attach(GLenum attachment, TexelFormat format, const void* texels = nullptr) {
        images_.push_back(make_image(gl_, format, width_, height_, texels));
        gl_.BindTexture(GL_TEXTURE_2D, 0);
        gl_.FramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, images_.back().name(), 0);
    }

    void read(TexelFormat format, void* texels) const {
        gl_.ReadPixels(0, 0, static_cast<GLsizei>(width_), static_cast<GLsizei>(height_), format.channels,
                       format.scalar, texels);
    }

private:
    const Functions& gl_;
    std::uint32_t width_;
    std::uint32_t height_;
    Object framebuffer_;
    std::vector<Object> images_;
};

/// The vertices, instances and indices of a draw.
class Geometry {
public:
    Geometry(const Context& context, const State& state, const gpu::Draw& draw)
        : gl_(context.gl()), draw_(draw), array_(gl_.GenVertexArrays, gl_.DeleteVertexArrays),
          vertices_(make_buffer(gl_, GL_ARRAY_BUFFER, draw.vertices)),
          instances_(make_buffer(gl_, GL_ARRAY_BUFFER, draw.instances)),
          indices_(make_buffer(gl_, GL_COPY_WRITE_BUFFER, draw.indices)) {
        gl_.BindVertexArray(array_.name());
        gl_.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
        for (GLuint location = 0; location < state.inputs.size(); ++location) {
            const gpu::VertexInput& input = state.inputs[location];
            set_attribute(location, input, input.per_instance ? state.instance_stride : state.vertex_stride);
        }
        if (context.profile() == Profile::Core) {
            gl_.ProvokingVertex(state.first_vertex_provokes ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        }
    }

    void draw() const {
        const auto count = static_cast<GLsizei>(draw_.count);
        const auto instances = static_cast<GLsizei>(draw_.instance_count);
        if (draw_.indices.empty()) {
            gl_.DrawArraysInstanced(GL_TRIANGLES, static_cast<GLint>(draw_.first_vertex), count, instances);
        } else {
            gl_.DrawElementsInstanced(GL_TRIANGLES, count, GL_UNSIGNED_INT, nullptr, instances);
        }
    }

private:
    void set_attribute(GLuint location, const gpu::VertexInput& input, std::uint32_t stride) const {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer.
        const auto* offset = reinterpret_cast<const void*>(std::uintptr_t{input.offset});
        const auto components = static_cast<GLint>(input.components);
        gl_.BindBuffer(GL_ARRAY_BUFFER, (input.per_instance ? instances_ : vertices_).name());
        if (input.is_uint) {
            gl_.VertexAttribIPointer(location, components, GL_UNSIGNED_INT, static_cast<GLsizei>(stride), offset);
        } else {
            gl_.VertexAttribPointer(location, components, GL_FLOAT, GL_FALSE, static_cast<GLsizei>(stride), offset);
        }
        gl_.VertexAttribDivisor(location, input.per_instance ? 1 : 0);
        gl_.EnableVertexAttribArray(location);
    }

    const Functions& gl_;
    const gpu::Draw& draw_;
    Object array_;
    Object vertices_;
    Object instances_;
    Object indices_;
};

GLenum blend_factor(ir::BlendFactor factor) {
    constexpr std::array<GLenum, ir::blend_factor_names.size()> factors{GL_ZERO,      GL_ONE,
                                                                        GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR,
                                                                        GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR,
                                                                        GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                                                                        GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA};
    return factors[static_cast<std::size_t>(factor)];
}

void set_state(const Functions& gl, const State& state) {
    gl.ClipControl(state.orientation == Orientation::FlippedByHost ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                   state.clip_minus_one ? GL_NEGATIVE_ONE_TO_ONE : GL_ZERO_TO_ONE);
    // glClipControl keeps the winding, and a shader that mirrors its triangles does not.
    gl.FrontFace(state.orientation == Orientation::FlippedByShader ? GL_CCW : GL_CW);
    gl.CullFace(state.render.cull == ir::Cull::Front ? GL_FRONT : GL_BACK);
    // OpenGL numbers its comparisons in the same order.
    gl.DepthFunc(GL_NEVER + static_cast<GLenum>(state.render.depth_test));
    gl.DepthMask(state.render.depth_write ? GL_TRUE : GL_FALSE);
    gl.BlendFunc(blend_factor(state.render.source), blend_factor(state.render.destination));
}

template <class Pixel> void turn_over(std::span<Pixel> pixels, std::size_t width) {
    const std::size_t rows = pixels.size() / width;
    for (std::size_t row = 0; row < rows / 2; ++row) {
        std::ranges::swap_ranges(pixels.subspan(row * width, width), pixels.subspan((rows - 1 - row) * width, width));
    }
}

/// Changes between the order of rows in a Frame and in OpenGL's memory, either way.
gpu::Frame reordered(gpu::Frame frame, Orientation orientation) {
    if (orientation == Orientation::Upright) {
        turn_over(std::span(frame.color), frame.width);
        turn_over(std::span(frame.depth), frame.width);
    }
    return frame;
}

} // namespace

Answer capture_vertices(const Context& context, const Job& job) {
    const Functions& gl = context.gl();
    // Even a draw that rasterises nothing needs a complete framebuffer.
    Canvas canvas(gl, 1, 1);
    canvas.attach(GL_COLOR_ATTACHMENT0, four_word_texels);
    const BoundResources resources(gl, job.bindings);
    const Geometry geometry(context, job.state, job.draw);
    const Object records = make_buffer(gl, GL_TRANSFORM_FEEDBACK_BUFFER, Words(job.result_words, unwritten_word));
    gl.BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, records.name());
    const Enabled discarding(gl, GL_RASTERIZER_DISCARD);
    gl.BeginTransformFeedback(GL_TRIANGLES);
    geometry.draw();
    gl.EndTransformFeedback();
    context.check("record vertices");
    return {.words = read_buffer(gl, GL_TRANSFORM_FEEDBACK_BUFFER, job.result_words)};
}

Answer draw_picture(const Context& context, const Job& job) {
    const Functions& gl = context.gl();
    gpu::Frame frame = reordered(job.frame, job.state.orientation);
    Canvas canvas(gl, frame.width, frame.height);
    canvas.attach(GL_COLOR_ATTACHMENT0, color_texels, frame.color.data());
    canvas.attach(GL_DEPTH_ATTACHMENT, depth_texels, frame.depth.data());
    const BoundResources resources(gl, job.bindings);
    const Enabled testing(gl, GL_DEPTH_TEST);
    const Enabled culling(gl, GL_CULL_FACE, job.state.render.cull != ir::Cull::Off);
    const Enabled blending(gl, GL_BLEND, job.state.render.blends());
    set_state(gl, job.state);
    Geometry(context, job.state, job.draw).draw();
    gl.ClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    canvas.read(color_texels, frame.color.data());
    canvas.read(depth_texels, frame.depth.data());
    context.check("draw");
    return {.frame = reordered(std::move(frame), job.state.orientation), .buffers = resources.read_back()};
}

Answer shade_words(const Context& context, const Job& job) {
    const Functions& gl = context.gl();
    Canvas canvas(gl, word_picture_width, static_cast<std::uint32_t>(job.result_words / 4 / word_picture_width));
    canvas.attach(GL_COLOR_ATTACHMENT0, four_word_texels);
    const auto table_rows = static_cast<std::uint32_t>(job.table.size() / max_texture_side + 1);
    Words texels = job.table;
    texels.resize(std::size_t{table_rows} * max_texture_side);
    const Object table = make_image(gl, one_word_texels, max_texture_side, table_rows, texels.data());
    const gpu::Draw triangle{.count = 3};
    Geometry(context, {}, triangle).draw();
    Answer answer{.words = Words(job.result_words)};
    canvas.read(four_word_texels, answer.words.data());
    context.check("draw");
    return answer;
}

} // namespace vfxgen::opengl
