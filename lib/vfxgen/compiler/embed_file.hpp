#pragma once

#include "vfxgen/support/files.hpp"
#include "vfxgen/targets/unit.hpp"

namespace vfxgen::compiler {

/// A C++ header that holds files of the unit: SPIR-V as words, and the rest as text. NAME.vert.spv becomes `vert_spv`.
std::string embed_file(const targets::Unit& unit, const FileSet& files);

} // namespace vfxgen::compiler
