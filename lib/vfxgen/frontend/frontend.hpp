// From C++ to the IR.
#pragma once

#include "vfxgen/frontend/source.hpp"
#include "vfxgen/ir/module.hpp"

namespace vfxgen::frontend {

struct Lowered {
    ir::Module module;
    std::vector<std::string> included_files; ///< Those on disk.
};

/// Lowers the exported functions, the stages, the global functions named in `also`, and all that they reach.
/// Throws an Error that holds every diagnostic.
Lowered lower(const Source& source, const std::vector<std::string>& also = {});

} // namespace vfxgen::frontend
