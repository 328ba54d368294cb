#pragma once

#include "vfxgen/support/files.hpp"
#include "vfxgen/targets/target.hpp"

namespace vfxgen::compiler {

/// A C++ header that holds the unit's reflection and its shaders for these targets, out of all that was generated:
/// binary files as words, and the rest as text. NAME.vert.spv becomes `vert_spv`.
std::string embed_file(const targets::Unit& unit, const targets::Targets& targets, const FileSet& files);

} // namespace vfxgen::compiler
