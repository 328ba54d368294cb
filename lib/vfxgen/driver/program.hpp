#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/frontend/source.hpp"

namespace vfxgen::driver {

/// What the command line says about how to read a source.
struct Configuration {
    std::vector<std::string> include_directories{};
    std::vector<std::string> defines{};
    ir::Conventions conventions{};
};

/// A source file that has been read, checked and named.
struct Program {
    frontend::Source source;
    std::vector<std::string> included_files;
    emit::Unit unit;
};

Program compile(frontend::Source source, ir::Conventions conventions = {});
Program load(const std::string& path, const Configuration& configuration);

/// Loads the files in parallel, and reports the errors of all.
std::vector<Program> load_all(const std::vector<std::string>& paths, const Configuration& configuration, unsigned jobs);

} // namespace vfxgen::driver
