#include "vfxgen/run/opengl/worker/linked_program.hpp"

#include "vfxgen/run/opengl/driver.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>

namespace vfxgen::opengl {
namespace {

/// Calls a function of OpenGL that writes a name or a log. A longer log is cut.
std::string text_from(const std::function<void(GLsizei capacity, GLsizei* size, GLchar* text)>& write) {
    constexpr GLsizei capacity = 1 << 14;
    std::string text(capacity, '\0');
    GLsizei size = 0;
    write(capacity, &size, text.data());
    text.resize(static_cast<std::size_t>(size));
    return text;
}

/// OpenGL knows no files: Mesa starts a message with the number of the source. There is one.
std::string with_path(const std::string& log, const std::string& path) {
    std::string result;
    for (const std::string& line : split(log, '\n')) {
        if (!trim(line).empty()) {
            result += (line.starts_with("0:") ? path + line.substr(1) : line) + "\n";
        }
    }
    return result;
}

void add_shader(const Functions& gl, GLenum stage, const Shader& shader, CompiledShaders& compiled) {
    if (shader.text.empty()) {
        return;
    }
    const GLuint name = compiled.shaders.emplace_back(gl.CreateShader(stage), gl.DeleteShader).name();
    const char* text = shader.text.c_str();
    gl.ShaderSource(name, 1, &text, nullptr);
    gl.CompileShader(name);
    const std::string log =
        with_path(text_from([&](auto... rest) { gl.GetShaderInfoLog(name, rest...); }), shader.path);
    GLint status = GL_FALSE;
    gl.GetShaderiv(name, GL_COMPILE_STATUS, &status);
    if (status == GL_FALSE) {
        throw Refused(std::string(trim(log)));
    }
    compiled.warnings += log;
}

} // namespace

CompiledShaders compile_shaders(const Functions& gl, const Program& program) {
    CompiledShaders compiled;
    add_shader(gl, GL_VERTEX_SHADER, program.vertex, compiled);
    add_shader(gl, GL_GEOMETRY_SHADER, program.geometry, compiled);
    add_shader(gl, GL_FRAGMENT_SHADER, program.fragment, compiled);
    return compiled;
}

LinkedProgram::LinkedProgram(const Context& context, Program source)
    : gl_(context.gl()), source_(std::move(source)), program_(gl_.CreateProgram(), gl_.DeleteProgram) {
    const CompiledShaders compiled = compile_shaders(gl_, source_);
    for (const Object& shader : compiled.shaders) {
        gl_.AttachShader(program_.name(), shader.name());
    }
    link();
    gl_.UseProgram(program_.name());
    bind_blocks();
    bind_textures();
    context.check("link");
}

void LinkedProgram::link() {
    std::vector<const char*> captured;
    for (const std::string& name : source_.captured) {
        captured.push_back(name.c_str());
    }
    gl_.TransformFeedbackVaryings(program_.name(), static_cast<GLsizei>(captured.size()), captured.data(),
                                  GL_INTERLEAVED_ATTRIBS);
    gl_.LinkProgram(program_.name());
    if (property(GL_LINK_STATUS) == GL_FALSE) {
        const std::string log = text_from([&](auto... rest) { gl_.GetProgramInfoLog(program_.name(), rest...); });
        throw Refused("linking: " + std::string(trim(log)));
    }
}

void LinkedProgram::bind_blocks() {
    for (GLuint i = 0; i < static_cast<GLuint>(property(GL_ACTIVE_UNIFORM_BLOCKS)); ++i) {
        const std::string name =
            text_from([&](auto... rest) { gl_.GetActiveUniformBlockName(program_.name(), i, rest...); });
        const NamedSlot& named = slot_named(name, ir::ResourceKind::Uniform);
        gl_.UniformBlockBinding(program_.name(), i, named.slot);
        GLint bytes = 0;
        gl_.GetActiveUniformBlockiv(program_.name(), i, GL_UNIFORM_BLOCK_DATA_SIZE, &bytes);
        blocks_.push_back({named, static_cast<std::size_t>(bytes)});
    }
}

void LinkedProgram::bind_textures() {
    for (GLuint i = 0; i < static_cast<GLuint>(property(GL_ACTIVE_UNIFORMS)); ++i) {
        const std::string name = text_from([&](GLsizei capacity, GLsizei* size, GLchar* text) {
            GLint count = 0;
            GLenum type = 0;
            gl_.GetActiveUniform(program_.name(), i, capacity, size, &count, &type, text);
        });
        // A block's member has no location.
        if (const GLint location = gl_.GetUniformLocation(program_.name(), name.c_str()); location >= 0) {
            gl_.Uniform1i(location, static_cast<GLint>(slot_named(name, ir::ResourceKind::Texture).slot));
        }
    }
}

const NamedSlot& LinkedProgram::slot_named(const std::string& name, ir::ResourceKind kind) const {
    const auto found = std::ranges::find_if(
        source_.slots, [&](const NamedSlot& each) { return each.name == name && each.kind == kind; });
    if (found == source_.slots.end()) {
        throw Refused(fmt::format("linking: the host has nothing to bind to '{}'", name));
    }
    return *found;
}

GLint LinkedProgram::property(GLenum which) const {
    GLint value = 0;
    gl_.GetProgramiv(program_.name(), which, &value);
    return value;
}

void LinkedProgram::use(const std::vector<gpu::Binding>& bindings) const {
    for (const Block& block : blocks_) {
        const auto bound = std::ranges::find(bindings, block.named.slot, &gpu::Binding::slot);
        const std::size_t bytes = bound != bindings.end() ? 4 * bound->words.size() : 0;
        if (bytes < block.bytes) {
            throw Refused(fmt::format("linking: '{}' takes {} bytes, and the host writes {}", block.named.name,
                                      block.bytes, bytes));
        }
    }
    gl_.UseProgram(program_.name());
}

} // namespace vfxgen::opengl
