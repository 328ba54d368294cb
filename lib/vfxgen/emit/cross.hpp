#pragma once

#include "vfxgen/emit/language.hpp"
#include "vfxgen/ir/module.hpp"

namespace vfxgen::emit {

/// The shader as SPIRV-Cross prints it. Its matrices must be by rows for HLSL, and by columns for the others.
/// `prefix` starts the names that would otherwise be numbers.
std::string cross_compile(const ir::Shader& shader, Language language, const std::string& prefix);

} // namespace vfxgen::emit
