#pragma once

#include "vfxgen/run/opengl/worker/context.hpp"
#include "vfxgen/run/opengl/worker/object.hpp"

namespace vfxgen::opengl {

struct CompiledShaders {
    std::vector<Object> shaders;
    std::string warnings;
};

/// Throws Refused.
CompiledShaders compile_shaders(const Functions& gl, const Program& program);

/// A program whose blocks and textures have been found by name, and given their slots.
class LinkedProgram {
public:
    /// Throws Refused.
    LinkedProgram(const Context& context, Program source);

    const Program& source() const { return source_; }

    /// Refuses bindings that are too small for the program's blocks.
    void use(const std::vector<gpu::Binding>& bindings) const;

private:
    struct Block {
        NamedSlot named;
        std::size_t bytes;
    };

    void link();
    void bind_blocks();
    void bind_textures();
    const NamedSlot& slot_named(const std::string& name, ir::ResourceKind kind) const;
    GLint property(GLenum which) const;

    const Functions& gl_;
    Program source_;
    Object program_;
    std::vector<Block> blocks_;
};

} // namespace vfxgen::opengl
