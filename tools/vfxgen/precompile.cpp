#include "commands.hpp"
#include "vfxgen/frontend/precompiled.hpp"

namespace vfxgen::cli {

/// The build calls this. An empty group hides it from --help.
Command add_precompile(CLI::App& app) {
    return {app.add_subcommand("precompile", "Precompile the library's headers beside this binary")->group(""), [] {
                frontend::precompile_headers();
                return ExitStatus::Success;
            }};
}

} // namespace vfxgen::cli
