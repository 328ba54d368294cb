#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/run/readers/written_file.hpp"

namespace vfxgen::readers {

/// Throws an Error if the text breaks a rule of Metal's, or uses a name that our <metal_stdlib> does not model.
void check_metal(const WrittenFile& file);

/// Reads the named functions and the entry points of MSL text. The result has its matrices by columns, its offsets by
/// Metal's rules, and each attribute such as `[[buffer(2)]]` as a marker with that name and word.
ir::Module read_metal(const WrittenFile& file, const std::vector<std::string>& functions);

} // namespace vfxgen::readers
