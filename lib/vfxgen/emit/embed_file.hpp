#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/support/files.hpp"

namespace vfxgen::emit {

/// A C++ header that holds files of the unit: SPIR-V as words, and the rest as text. NAME.vert.spv becomes `vert_spv`.
std::string embed_file(const Unit& unit, const FileSet& files);

} // namespace vfxgen::emit
