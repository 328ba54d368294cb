// What include files and entry files have in common.
#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/targets/cross/cross.hpp"
#include "vfxgen/targets/cross/language.hpp"
#include "vfxgen/targets/cross/tidy.hpp"

namespace vfxgen::targets {

/// Prints a shader whose matrices are by rows, with the source's doc comments.
std::vector<Chunk> print_shader(ir::Shader shader, Language language, const CrossNames& names);

/// Wraps the text so that a second file with the same definition skips it, and one with another definition clashes.
/// `prefix` is left out of the comparison, since each file has its own.
std::string once_only(const std::string& text, const std::string& name, const std::string& prefix);

} // namespace vfxgen::targets
