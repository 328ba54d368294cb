#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/frontend/source.hpp"

namespace vfxgen::driver {

/// -I and -D.
struct Preprocessing {
    std::vector<std::string> include_directories{};
    std::vector<std::string> defines{};
};

/// A source file that has been read, checked and named.
struct Program {
    frontend::Source source;
    std::vector<std::string> included_files;
    emit::Unit unit;
};

Program compile(frontend::Source source);
Program load(const std::string& path, const Preprocessing& preprocessing);

/// Loads the files in parallel, and reports the errors of all.
std::vector<Program> load_all(const std::vector<std::string>& paths, const Preprocessing& preprocessing, unsigned jobs);

} // namespace vfxgen::driver
