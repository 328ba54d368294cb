// From C++ to the IR. Clang parses; this folder lowers what the exports and stages reach, and nothing else.
//
// The result means what C++ says, or the source is refused at its line. Side effects become statements in the order
// that C++ gives them, so the IR's expressions have none. Sources see stand-ins for the standard headers, which are
// inside the program, so that output does not depend on the machine. Clang's headers are slow to compile and stay in
// here.
#pragma once

#include "vfxgen/frontend/source.hpp"
#include "vfxgen/ir/module.hpp"

namespace vfxgen::frontend {

struct Lowered {
    ir::Module module;
    std::vector<std::string> included_files; ///< Those on disk.
};

/// Throws an Error if the source is not valid in its dialect. One that is may still use what the IR lacks.
void check(const Source& source);

/// Lowers the exported functions, the stages, the global functions named in `also`, and all that they reach.
/// Throws an Error that holds every diagnostic.
Lowered lower(const Source& source, const std::vector<std::string>& also = {});

} // namespace vfxgen::frontend
