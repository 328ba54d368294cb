#include "vfxgen/run/readers/glslang.hpp"

#include "vfxgen/frontend/source.hpp"
#include "vfxgen/run/readers/signed_atomics.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

// The library is built with HLSL, but its header hides that part.
#define ENABLE_HLSL
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <array>
#include <deque>

namespace vfxgen::readers {
namespace {

/// Finds `#include "..."` beside the file that asks for it.
class Includer : public glslang::TShader::Includer {
public:
    IncludeResult* includeLocal(const char* name, const char* includer, std::size_t depth) override {
        constexpr std::size_t max_depth = 64;
        const std::filesystem::path path = std::filesystem::path(includer).parent_path() / name;
        try {
            const std::string& text = texts_.emplace_back(read_text(path, frontend::max_generated_bytes) + "\n");
            return depth > max_depth ? nullptr
                                     : &results_.emplace_back(path.string(), text.data(), text.size(), nullptr);
        } catch (const Error&) {
            return nullptr;
        }
    }
    void releaseInclude(IncludeResult* /*result*/) override {}

private:
    std::deque<std::string> texts_;
    std::deque<IncludeResult> results_;
};

EShLanguage language_of(ir::Stage stage) {
    return std::array{EShLangVertex, EShLangGeometry, EShLangFragment, EShLangCompute}[static_cast<std::size_t>(stage)];
}

[[noreturn]] void reject(const char* log) { throw Error(ExitStatus::BadInput, std::string(trim(log))); }

void parse(glslang::TShader& shader, const std::vector<WrittenFile>& parts, EShMessages rules) {
    // glslang keeps its tables of built-in functions for the life of the process.
    [[maybe_unused]] static const bool started = glslang::InitializeProcess();
    std::vector<const char*> texts;
    std::vector<const char*> names;
    for (const WrittenFile& part : parts) {
        texts.push_back(part.text.c_str());
        names.push_back(part.path.c_str());
    }
    shader.setStringsWithLengthsAndNames(texts.data(), nullptr, names.data(), static_cast<int>(parts.size()));
    Includer includer;
    if (!shader.parse(GetDefaultResources(), 450, false, rules, includer)) {
        reject(shader.getInfoLog());
    }
}

} // namespace

spirv::Binary compile_for_vulkan(const std::vector<WrittenFile>& parts, Syntax syntax, ir::Stage stage,
                                 Semantics semantics) {
    const bool is_hlsl = syntax == Syntax::Hlsl;
    const auto rules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules | EShMsgSuppressWarnings |
                                                (is_hlsl ? EShMsgReadHlsl | EShMsgHlslOffsets : 0));
    glslang::TShader shader(language_of(stage));
    shader.setEnvInput(is_hlsl ? glslang::EShSourceHlsl : glslang::EShSourceGlsl, language_of(stage),
                       glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
    shader.setEntryPoint("main");
    shader.setDxPositionW(is_hlsl);
    if (semantics == Semantics::Kept) {
        shader.setEnvTargetHlslFunctionality1();
    }
    parse(shader, parts, rules);
    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(rules)) {
        reject(program.getInfoLog());
    }
    spirv::Binary binary;
    glslang::GlslangToSpv(*program.getIntermediate(language_of(stage)), binary);
    if (is_hlsl && stage == ir::Stage::Compute) {
        binary = mend_signed_atomics(binary);
    }
    if (const std::optional<std::string> problem = spirv::find_invalidity(binary)) {
        throw Error(ExitStatus::BadInput, "Vulkan cannot run this: " + *problem);
    }
    return binary;
}

void check_for_opengl(const std::vector<WrittenFile>& parts, ir::Stage stage) {
    glslang::TShader shader(language_of(stage));
    parse(shader, parts, EShMsgSuppressWarnings);
}

} // namespace vfxgen::readers
