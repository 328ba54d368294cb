#pragma once

#include "vfxgen/frontend/source.hpp"

namespace clang {
class FrontendAction;
}

namespace vfxgen::frontend {

/// The compiler arguments that define a dialect. Lowering and the JIT share them, so both read the same program.
std::vector<std::string> language_arguments(Dialect dialect);

/// Runs `action` and returns the files on disk that the source included. Throws Clang's errors as an Error.
std::vector<std::string> run_clang(const Source& source, clang::FrontendAction& action,
                                   const std::vector<std::string>& extra_arguments = {});

} // namespace vfxgen::frontend
