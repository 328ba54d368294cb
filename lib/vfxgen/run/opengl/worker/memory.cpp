#include "vfxgen/run/opengl/worker/memory.hpp"

#include "vfxgen/run/opengl/driver.hpp"

#include <algorithm>

namespace vfxgen::opengl {
namespace {

Object bind_new_texture(const Functions& gl, std::uint32_t slot, GLint smaller, GLint larger) {
    Object texture(gl.GenTextures, gl.DeleteTextures);
    gl.ActiveTexture(GL_TEXTURE0 + slot);
    gl.BindTexture(GL_TEXTURE_2D, texture.name());
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, smaller);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, larger);
    return texture;
}

void fill_level(const Functions& gl, std::uint32_t level, TexelFormat format, std::uint32_t width, std::uint32_t height,
                const void* texels) {
    gl.TexImage2D(GL_TEXTURE_2D, static_cast<GLint>(level), format.stored, static_cast<GLsizei>(width),
                  static_cast<GLsizei>(height), 0, format.channels, format.scalar, texels);
}

Object make_texture(const Functions& gl, const gpu::Binding& binding) {
    Object texture = binding.sampler.is_nearest()
                         ? bind_new_texture(gl, binding.slot, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST)
                         : bind_new_texture(gl, binding.slot, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    const GLint edge = binding.sampler.clamps() ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, edge);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, edge);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, static_cast<GLint>(binding.levels - 1));
    const std::uint32_t* texels = binding.words.data();
    for (std::uint32_t level = 0; level < binding.levels; ++level) {
        const std::uint32_t width = std::max(1U, binding.width >> level);
        const std::uint32_t height = std::max(1U, binding.height >> level);
        fill_level(gl, level, color_texels, width, height, texels);
        texels += std::size_t{4} * width * height;
    }
    return texture;
}

Object bind_new_buffer(const Functions& gl, GLenum target, const gpu::Binding& binding) {
    Object buffer = make_buffer(gl, target, binding.words);
    gl.BindBufferBase(target, binding.slot, buffer.name());
    return buffer;
}

} // namespace

Object make_buffer(const Functions& gl, GLenum target, const Words& words) {
    Object buffer(gl.GenBuffers, gl.DeleteBuffers);
    gl.BindBuffer(target, buffer.name());
    gl.BufferData(target, 4 * std::ssize(words), words.data(), GL_STREAM_DRAW);
    return buffer;
}

Words read_buffer(const Functions& gl, GLenum target, std::size_t words) {
    if (words == 0) {
        return {};
    }
    const auto* first = static_cast<const std::uint32_t*>(
        gl.MapBufferRange(target, 0, static_cast<GLsizeiptr>(4 * words), GL_MAP_READ_BIT));
    if (first == nullptr) {
        throw Refused("OpenGL does not give the results back");
    }
    Words content(first, first + words);
    gl.UnmapBuffer(target);
    return content;
}

Object make_image(const Functions& gl, TexelFormat format, std::uint32_t width, std::uint32_t height,
                  const void* texels) {
    Object texture = bind_new_texture(gl, 0, GL_NEAREST, GL_NEAREST);
    fill_level(gl, 0, format, width, height, texels);
    return texture;
}

BoundResources::BoundResources(const Functions& gl, const std::vector<gpu::Binding>& bindings) : gl_(gl) {
    for (const gpu::Binding& binding : bindings) {
        switch (binding.kind) {
        case ir::ResourceKind::Uniform: read_only_.push_back(bind_new_buffer(gl, GL_UNIFORM_BUFFER, binding)); break;
        case ir::ResourceKind::Texture: read_only_.push_back(make_texture(gl, binding)); break;
        case ir::ResourceKind::Buffer:
            storage_.push_back({bind_new_buffer(gl, GL_SHADER_STORAGE_BUFFER, binding), binding.words.size()});
            break;
        }
    }
}

std::vector<Words> BoundResources::read_back() const {
    std::vector<Words> contents;
    for (const Storage& each : storage_) {
        gl_.MemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
        gl_.BindBuffer(GL_SHADER_STORAGE_BUFFER, each.buffer.name());
        contents.push_back(read_buffer(gl_, GL_SHADER_STORAGE_BUFFER, each.words));
    }
    return contents;
}

} // namespace vfxgen::opengl
