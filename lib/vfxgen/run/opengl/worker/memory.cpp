#include "vfxgen/run/opengl/worker/memory.hpp"

#include "vfxgen/run/opengl/driver.hpp"

#include <algorithm>

namespace vfxgen::opengl {
namespace {

Object bind_new_texture(const Functions& gl, GLenum target, std::uint32_t slot, GLint smaller, GLint larger) {
    Object texture(gl.GenTextures, gl.DeleteTextures);
    gl.ActiveTexture(GL_TEXTURE0 + slot);
    gl.BindTexture(target, texture.name());
    gl.TexParameteri(target, GL_TEXTURE_MIN_FILTER, smaller);
    gl.TexParameteri(target, GL_TEXTURE_MAG_FILTER, larger);
    return texture;
}

void fill_slice(const Functions& gl, GLenum target, GLint level, TexelFormat format, gpu::Extent size,
                const void* texels) {
    gl.TexImage2D(target, level, format.stored, static_cast<GLsizei>(size.width), static_cast<GLsizei>(size.height), 0,
                  format.channels, format.scalar, texels);
}

GLenum target_of(ir::TextureShape shape) {
    switch (shape) {
    case ir::TextureShape::Volume: return GL_TEXTURE_3D;
    case ir::TextureShape::Array: return GL_TEXTURE_2D_ARRAY;
    case ir::TextureShape::Cube: return GL_TEXTURE_CUBE_MAP;
    case ir::TextureShape::Flat: break;
    }
    return GL_TEXTURE_2D;
}

GLint edge_of(ir::Sampler::Address address) {
    switch (address) {
    case ir::Sampler::Address::Clamp: return GL_CLAMP_TO_EDGE;
    case ir::Sampler::Address::Mirror: return GL_MIRRORED_REPEAT;
    case ir::Sampler::Address::Repeat: break;
    }
    return GL_REPEAT;
}

void fill_level(const Functions& gl, const gpu::Image& image, std::size_t level) {
    const GLenum target = target_of(image.shape);
    const gpu::Extent size = image.size_at(level);
    const gpu::Texel* texels = image.levels[level].data();
    if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
        return gl.TexImage3D(target, static_cast<GLint>(level), color_texels.stored, static_cast<GLsizei>(size.width),
                             static_cast<GLsizei>(size.height), static_cast<GLsizei>(size.depth), 0,
                             color_texels.channels, color_texels.scalar, texels);
    }
    for (std::uint32_t face = 0; face < size.depth; ++face) {
        fill_slice(gl, target == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target,
                   static_cast<GLint>(level), color_texels, size,
                   texels + std::size_t{face} * size.width * size.height);
    }
}

Object make_texture(const Functions& gl, const gpu::Binding& binding) {
    const gpu::Image& image = *binding.image;
    const GLenum target = target_of(image.shape);
    Object texture = binding.sampler.is_nearest()
                         ? bind_new_texture(gl, target, binding.slot, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST)
                         : bind_new_texture(gl, target, binding.slot, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    for (const GLenum axis : std::array<GLenum, 3>{GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
        gl.TexParameteri(target, axis, edge_of(binding.sampler.address));
    }
    gl.TexParameteri(target, GL_TEXTURE_MAX_LEVEL, static_cast<GLint>(image.levels.size() - 1));
    for (std::size_t level = 0; level < image.levels.size(); ++level) {
        fill_level(gl, image, level);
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
    Object texture = bind_new_texture(gl, GL_TEXTURE_2D, 0, GL_NEAREST, GL_NEAREST);
    fill_slice(gl, GL_TEXTURE_2D, 0, format, {width, height}, texels);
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
