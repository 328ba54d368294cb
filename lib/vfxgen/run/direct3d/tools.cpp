#include "vfxgen/run/direct3d/tools.hpp"

#include "vfxgen/platform/folders.hpp"
#include "vfxgen/platform/platform.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

#include <array>

namespace vfxgen::direct3d {
namespace {

namespace fs = std::filesystem;

struct Whereabouts {
    const char* setting;
    const char* program;
    const char* library = nullptr;
};

constexpr std::array<Whereabouts, 5> whereabouts{{{"VFXGEN_FXC", "fxc", "d3dcompiler_47.dll"},
                                                  {"VFXGEN_DXC", "dxc", "dxcompiler.dll"},
                                                  {"VFXGEN_VKD3D", "vkd3d-compiler"},
                                                  {"VFXGEN_WINE", "wine"},
                                                  {"VFXGEN_MINGW", "x86_64-w64-mingw32-g++"}}};

constexpr std::size_t max_result_bytes = std::size_t{256} << 20U;

const Whereabouts& whereabouts_of(Tool tool) { return whereabouts[static_cast<std::size_t>(tool)]; }

std::optional<fs::path> if_present(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) ? std::optional(fs::absolute(path)) : std::nullopt;
}

/// tools/setup.sh does the same.
std::string install_command() {
    return "sudo apt-get install wine wine64 g++-mingw-w64-x86-64-win32 vkd3d-compiler npm && "
           "npm install --ignore-scripts --save-exact --prefix " +
           shell_quote(platform::user_data_folder().string()) + " webgpu@0.6.2";
}

} // namespace

std::optional<fs::path> find_tool(Tool tool) {
    const auto& [setting, program, library] = whereabouts_of(tool);
    if (const std::string given = platform::environment_variable(setting); !given.empty()) {
        return fs::path(given).has_parent_path() ? if_present(given) : platform::find_on_path(given);
    }
    std::optional<fs::path> found = platform::find_on_path(program);
    if (!found && library != nullptr) {
        found = if_present(platform::user_data_folder() / "node_modules/webgpu/dist/win32-x64" / library);
    }
    return found;
}

bool is_library(const fs::path& compiler) { return to_lower(compiler.extension().string()) == ".dll"; }

std::optional<std::string> find_missing(const std::vector<Tool>& tools) {
    for (const Tool tool : tools) {
        const Whereabouts& wanted = whereabouts_of(tool);
        const std::optional<fs::path> found = find_tool(tool);
        if (!found) {
            const std::string given = platform::environment_variable(wanted.setting);
            return given.empty() ? fmt::format("{} is not installed; set {} to it, or run: {}", wanted.program,
                                               wanted.setting, install_command())
                                 : fmt::format("{} is {}, which is not there; correct it, or unset it and run: {}",
                                               wanted.setting, shell_quote(given), install_command());
        }
        if (wanted.library != nullptr && is_library(*found)) {
            if (std::optional<std::string> missing = find_missing({Tool::Wine, Tool::Mingw})) {
                return missing;
            }
        }
    }
    return std::nullopt;
}

std::string read_result(const fs::path& path) { return if_present(path) ? read_bytes(path, max_result_bytes) : ""; }

} // namespace vfxgen::direct3d
