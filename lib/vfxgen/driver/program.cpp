#include "vfxgen/driver/program.hpp"

#include "vfxgen/frontend/frontend.hpp"
#include "vfxgen/passes/check_markers.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/references.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/support/watchdog.hpp"

namespace vfxgen::driver {
namespace {

std::string stem_of(const std::filesystem::path& path) {
    const std::filesystem::path stem = path.stem();
    return (stem.extension() == ".vfx" ? stem.stem() : stem).string();
}

} // namespace

Program compile(frontend::Source source) {
    const double seconds = frontend::max_compile_seconds * (1 + static_cast<double>(source.text.size()) / 0x1p18);
    const Watchdog watchdog(seconds, fmt::format("{}: error: this took more than {:.0f} s to compile; look for a "
                                                 "macro, template or struct that doubles at each step",
                                                 source.path, seconds));
    frontend::Lowered lowered = frontend::lower(source);
    const std::string stem = stem_of(source.path);
    emit::Unit unit{stem, passes::namespace_name(stem), std::move(lowered.module)};
    passes::check_markers(unit.module);
    passes::copy_partial_references(unit.module);
    passes::assign_names(unit.module, unit.identifier);
    return {std::move(source), std::move(lowered.included_files), std::move(unit)};
}

Program load(const std::string& path, const Preprocessing& preprocessing) {
    return compile(
        {path, read_text(path, frontend::max_source_bytes), preprocessing.include_directories, preprocessing.defines});
}

std::vector<Program> load_all(const std::vector<std::string>& paths, const Preprocessing& preprocessing,
                              unsigned jobs) {
    std::vector<Program> programs(paths.size());
    std::vector<std::string> errors(paths.size());
    run_tasks(paths.size(), jobs, [&](std::size_t i) {
        try {
            programs[i] = load(paths[i], preprocessing);
        } catch (const Error& error) {
            errors[i] = error.what();
        }
    });
    std::erase(errors, "");
    if (!errors.empty()) {
        throw Error(ExitStatus::BadInput, join(errors, "\n"));
    }
    return programs;
}

} // namespace vfxgen::driver
