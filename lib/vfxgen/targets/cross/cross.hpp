#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/targets/cross/language.hpp"

namespace vfxgen::targets {

struct CrossNames {
    std::string prefix;                   ///< Starts the names that would otherwise be numbers.
    std::string entry_point = "main0";    ///< For MSL.
    std::vector<std::string> semantics{}; ///< Of HLSL's vertex inputs, by location.
};

/// The shader as SPIRV-Cross prints it. Its matrices must be by rows for HLSL, and by columns for the others.
std::string cross_compile(const ir::Shader& shader, Language language, const CrossNames& names);

} // namespace vfxgen::targets
