// Buffers and textures. Each is left bound.
#pragma once

#include "vfxgen/run/opengl/program.hpp"
#include "vfxgen/run/opengl/worker/object.hpp"

namespace vfxgen::opengl {

struct TexelFormat {
    GLint stored;
    GLenum channels;
    GLenum scalar;
};

inline constexpr TexelFormat color_texels{GL_RGBA32F, GL_RGBA, GL_FLOAT};
inline constexpr TexelFormat depth_texels{GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT};
inline constexpr TexelFormat one_word_texels{GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT};
inline constexpr TexelFormat four_word_texels{GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT};

Object make_buffer(const Functions& gl, GLenum target, const Words& words);

/// The start of the buffer that is bound to `target`.
Words read_buffer(const Functions& gl, GLenum target, std::size_t words);

/// One level without filtering, at slot 0. `texels` may be null.
Object make_image(const Functions& gl, TexelFormat format, std::uint32_t width, std::uint32_t height,
                  const void* texels);

/// What the bindings hold, each at its slot.
class BoundResources {
public:
    BoundResources(const Functions& gl, const std::vector<gpu::Binding>& bindings);

    /// The storage buffers as they are now.
    std::vector<Words> read_back() const;

private:
    struct Storage {
        Object buffer;
        std::size_t words;
    };

    const Functions& gl_;
    std::vector<Object> read_only_;
    std::vector<Storage> storage_;
};

} // namespace vfxgen::opengl
