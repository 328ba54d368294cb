#include "vfxgen/targets/cross/cross.hpp"

#include "vfxgen/targets/cross/tidy.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

#include <spirv_hlsl.hpp>
#include <spirv_msl.hpp>

namespace vfxgen::targets {
namespace {

namespace cross = spirv_cross;

/// The names are already legal in every language, and must stay the same in all.
template <class Compiler> class KeepingNames : public Compiler {
public:
    using Compiler::Compiler;

protected:
    void replace_illegal_names() override {}
};

std::string print_glsl(spirv::Binary binary, Language language) {
    KeepingNames<cross::CompilerGLSL> compiler(std::move(binary));
    cross::CompilerGLSL::Options options;
    options.version = language == Language::Glsl ? 450 : language == Language::Gl330 ? 330 : 300;
    options.es = language == Language::Es300;
    options.vulkan_semantics = language == Language::Glsl;
    options.enable_420pack_extension = false;
    options.vertex.support_nonzero_base_instance = false;
    options.fragment.default_float_precision = cross::CompilerGLSL::Options::Highp;
    compiler.set_common_options(options);
    return compiler.compile();
}

std::string print_hlsl(spirv::Binary binary, const std::vector<std::string>& semantics) {
    KeepingNames<cross::CompilerHLSL> compiler(std::move(binary));
    cross::CompilerHLSL::Options options;
    options.shader_model = 50;
    compiler.set_hlsl_options(options);
    for (std::uint32_t location = 0; location < semantics.size(); ++location) {
        compiler.add_vertex_attribute_remap({location, semantics[location]});
    }
    return compiler.compile();
}

std::string print_msl(spirv::Binary binary, const std::string& entry_point) {
    KeepingNames<cross::CompilerMSL> compiler(std::move(binary));
    cross::CompilerMSL::Options options;
    options.set_msl_version(2, 0);
    options.enable_decoration_binding = true;
    compiler.set_msl_options(options);
    compiler.rename_entry_point("main", entry_point, compiler.get_execution_model());
    std::string text = compiler.compile();
    // SPIRV-Cross widens a bool field to short for the sake of threadgroup memory, which is not used here.
    for (const std::string width : {"", "2", "3", "4"}) {
        if (text.find("short" + width) != std::string::npos) {
            text = replace_word(text, "short" + width, "bool" + width);
        }
    }
    return text;
}

} // namespace

std::string cross_compile(const ir::Shader& shader, Language language, const CrossNames& names) {
    spirv::Binary binary =
        spirv::write(shader, {.for_printing = true, .rows_in_ir = language == Language::Hlsl, .prefix = names.prefix});
    switch (language) {
    case Language::Hlsl: return print_hlsl(std::move(binary), names.semantics);
    case Language::Msl: return print_msl(std::move(binary), names.entry_point);
    default: return print_glsl(std::move(binary), language);
    }
}

} // namespace vfxgen::targets
