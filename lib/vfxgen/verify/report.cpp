#include "vfxgen/verify/report.hpp"

#include "vfxgen/ir/diagnostics.hpp"

#include <algorithm>

namespace vfxgen::verify {

std::string_view name_of(Verdict verdict) {
    return std::array{"agrees", "differs", "not portable", "not run", "compiles"}[static_cast<std::size_t>(verdict)];
}

Finding make_finding(const ir::Module& module, ir::Location at, const std::string& message, std::string_view severity) {
    return {module.files.at(at.file).path, at.line, at.column, message,
            ir::render_diagnostic(module, at, severity, message)};
}

bool Report::passed() const {
    return error.empty() && std::ranges::none_of(runs, [](const DeviceRun& run) {
               return std::ranges::any_of(run.checks, &Check::failed);
           });
}

} // namespace vfxgen::verify
