#include "vfxgen/run/readers/microsoft_compiler.hpp"

#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

#include <spirv/unified1/spirv.hpp>

#include <cstring>

namespace vfxgen::readers {

direct3d::Compiled MicrosoftCompiler::compile(const direct3d::Job& job) const {
    try {
        direct3d::Compiled compiled = direct3d::compile(path, job, *wine);
        if (compiled.succeeded) {
            return compiled;
        }
        if (compiled.messages.empty()) {
            fail_at(job.path, "{} gave no code and no message", path.filename().string());
        }
        throw Error(ExitStatus::BadInput, compiled.messages);
    } catch (const ToolStopped& stop) {
        fail_at(job.path, "{}", stop.what());
    }
}

std::string profile_of(ir::Stage stage, std::string_view model) {
    return fmt::format("{}_{}", std::array{"vs", "gs", "ps", "cs"}[static_cast<std::size_t>(stage)], model);
}

spirv::Binary spirv_from(const std::string& bytes, std::string_view tool) {
    constexpr std::size_t header_words = 5;
    spirv::Binary binary(std::max(bytes.size() / 4, header_words));
    std::memcpy(binary.data(), bytes.data(), bytes.size() / 4 * 4);
    std::size_t at = header_words;
    while (at < binary.size()) {
        const std::size_t length = binary[at] >> spv::WordCountShift;
        at += length > 0 ? length : binary.size();
    }
    if (binary[0] != spv::MagicNumber || at != binary.size() || at == header_words) {
        throw CannotRun(fmt::format("{} wrote no SPIR-V", tool));
    }
    return binary;
}

void require_valid(const spirv::Binary& binary, std::string_view tool) {
    if (const std::optional<std::string> problem = spirv::find_invalidity(binary)) {
        throw CannotRun(fmt::format("{} wrote invalid SPIR-V: {}", tool, problem->substr(0, problem->find('\n'))));
    }
}

} // namespace vfxgen::readers
