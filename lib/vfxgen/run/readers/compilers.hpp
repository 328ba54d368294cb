// Other people's compilers, which `verify --compilers` adds as columns. None is part of vfxgen.
#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

struct FoundCompiler {
    std::string description; ///< Its version or place, and whether its result runs.
    Columns columns;
};

struct OutsideCompiler {
    std::string_view name;
    std::string install_advice; ///< With the command.
    /// Looks for it, and starts nothing that is slow.
    std::function<std::optional<FoundCompiler>()> find;
};

/// Compilers of one list may share a process, which ends with the last of their columns.
std::vector<OutsideCompiler> outside_compilers(const OnStuck& on_stuck);

/// `all` stands for those that are found. An unknown name, or a named one that is missing, is an Error.
Columns find_compilers(const std::vector<std::string>& names, const OnStuck& on_stuck);

} // namespace vfxgen::readers
