#include "vfxgen/run/readers/glsl_reader.hpp"

#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/glsl/glsl.hpp"

namespace vfxgen::readers {
namespace {

Library glsl_library(const WrittenFile& file) {
    return [file](const Expected& expected) { return Compiled{harness_for_text(file, Syntax::Glsl, expected)}; };
}

/// The `layout` that Vulkan needs for each name by which OpenGL links and binds.
std::map<std::string, std::string> layouts_by_name(const pipeline::Pipeline& stages) {
    std::map<std::string, std::string> layouts;
    for (const pipeline::Interface* interface : {&stages.corners, &stages.raster}) {
        for (const pipeline::Varying& varying : interface->varyings) {
            layouts[interface->prefix + varying.leaf.name] =
                fmt::format("layout(location = {}) ", varying.location.value_or(0));
        }
    }
    for (std::size_t slot = 0; slot < stages.resources.size(); ++slot) {
        const pipeline::Resource& each = stages.resources[slot];
        layouts[each.kind == ir::ResourceKind::Uniform ? each.block_name : each.variable_name] =
            fmt::format("layout(binding = {}) ", slot);
    }
    layouts[std::string(pipeline::target_block_name)] = fmt::format("layout(binding = {}) ", stages.draw_slot());
    return layouts;
}

/// Gives OpenGL's built-in names their meaning on Vulkan. A picture that is upright has its rows running up.
std::string opening_for_vulkan(bool is_upright) {
    const std::string opening =
        "#version 450\n#define gl_VertexID gl_VertexIndex\n#define gl_InstanceID gl_InstanceIndex\n";
    const char* rows =
        "#define gl_FragCoord vec4(gl_FragCoord.x, vfx_target.height - gl_FragCoord.y, gl_FragCoord.zw)\n"
        "#define dFdy(value) (-dFdy(value))\n";
    return opening + (is_upright ? rows : "") + "#line 2\n";
}

std::string for_vulkan(const std::string& text, const pipeline::Pipeline& stages) {
    const std::map<std::string, std::string> layouts = layouts_by_name(stages);
    std::string result;
    for (const std::string& line : split(text, '\n')) {
        const std::string declared = " " + line.substr(0, line.find_first_of(";["));
        const bool is_port = !line.starts_with(' ') && (declared.find(" in ") != std::string::npos ||
                                                        declared.find(" out ") != std::string::npos ||
                                                        declared.find(" uniform ") != std::string::npos);
        const auto layout = is_port ? layouts.find(declared.substr(declared.rfind(' ') + 1)) : layouts.end();
        result += line.starts_with("#version") ? opening_for_vulkan(stages.conventions.gl_upright)
                                               : (layout != layouts.end() ? layout->second : "") + line + "\n";
    }
    return result;
}

class GlslReader : public Reader {
public:
    GlslReader() : Reader(described_as(glsl::vulkan_target())) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        return glsl_library(file);
    }

protected:
    Compiled compile_entry(const targets::Unit& /*unit*/, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        return {compile_for_vulkan({file}, Syntax::Glsl, entry.stage())};
    }
};

class OpenGlTextReader : public Reader {
public:
    OpenGlTextReader(const targets::Target& target, std::string version_line)
        : Reader(described_as(target)), version_line_(std::move(version_line)) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        check_for_opengl({{"<harness>", version_line_}, file, {"<harness>", "\nvoid main() {}\n"}}, ir::Stage::Vertex);
        return glsl_library(file);
    }

protected:
    Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        check_for_opengl({file}, entry.stage());
        return {compile_for_vulkan({{file.path, for_vulkan(file.text, unit.pipeline)}}, Syntax::Glsl, entry.stage())};
    }

private:
    std::string version_line_;
};

} // namespace

Column glsl_reader() { return std::make_shared<GlslReader>(); }

Column opengl_text_reader(const targets::Target& target, std::string version_line) {
    return std::make_shared<OpenGlTextReader>(target, std::move(version_line));
}

} // namespace vfxgen::readers
