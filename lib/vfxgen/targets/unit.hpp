#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::targets {

/// One source file, ready to print.
struct Unit {
    std::string stem;       ///< NAME of NAME.vfx.hpp.
    std::string identifier; ///< The stem as a C++ namespace.
    ir::Module module;      ///< Named, with matrices by rows.
    pipeline::Pipeline pipeline{};
    bool is_tidied = true; ///< Whether printed text gets the cosmetic edits.
};

/// The sentence at the top of each generated file, without comment marks.
std::string banner_of(const Unit& unit);

} // namespace vfxgen::targets
