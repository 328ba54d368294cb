#include "vfxgen/run/readers/opengl_reader.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/run/opengl/calls.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/glsl/glsl.hpp"

namespace vfxgen::readers {
namespace {

class OpenGlReader : public Reader {
public:
    OpenGlReader(std::string_view name, std::string_view title, const targets::Target& target, opengl::Api api)
        : Reader(
              {.name = name, .title = title, .target = &target, .engine = Engine::OpenGl, .opengl = std::move(api)}) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        return [this, file](const Expected& expected) {
            const opengl::Call call{opengl_call(expected), ir::inputs_of(expected.module, expected.function).size(),
                                    ir::outputs_of(expected.module, expected.function).size()};
            return compiled(&opengl::Program::fragment,
                            opengl::calling_shader(opengl().profile, {file.path, file.text}, call));
        };
    }

protected:
    Compiled compile_entry(const targets::Unit& /*unit*/, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        if (trim(file.text).empty()) {
            fail_at(file.path, "the file is empty");
        }
        switch (entry.stage()) {
        case ir::Stage::Vertex: return compiled(&opengl::Program::vertex, {file.path, file.text});
        case ir::Stage::Geometry: return compiled(&opengl::Program::geometry, {file.path, file.text});
        case ir::Stage::Fragment: return compiled(&opengl::Program::fragment, {file.path, file.text});
        default: throw CannotRun(fmt::format("{} has no compute shaders", target().platform));
        }
    }

private:
    Compiled compiled(opengl::Shader opengl::Program::* stage, opengl::Shader shader) const {
        opengl::Program alone{opengl().profile};
        alone.*stage = shader;
        return {.warnings = opengl().driver.compile(alone), .text = std::move(shader)};
    }
};

std::optional<FoundCompiler> find_opengl() {
    try {
        const opengl::Driver driver;
        const opengl::DriverInfo& info = driver.info();
        return FoundCompiler{info.name + (info.obstacle.empty() ? "; runs gl330 and es300"
                                                                : "; runs no fragment stage, since " + info.obstacle),
                             opengl_readers(driver)};
    } catch (const opengl::Missing&) {
        return std::nullopt;
    }
}

} // namespace

OutsideCompiler opengl_compiler() { return {"opengl", std::string(opengl::install_advice), find_opengl}; }

Columns opengl_readers(const opengl::Driver& driver) {
    return {std::make_shared<OpenGlReader>("opengl", "OpenGL", glsl::gl330_target(),
                                           opengl::Api{driver, opengl::Profile::Core}),
            std::make_shared<OpenGlReader>("opengl-es", "OpenGL ES", glsl::es300_target(),
                                           opengl::Api{driver, opengl::Profile::Es})};
}

} // namespace vfxgen::readers
