#pragma once

#include "vfxgen/ir/module.hpp"
#include "vfxgen/targets/spirv/hints.hpp"

namespace vfxgen::spirv {

using Binary = std::vector<std::uint32_t>;

struct WriterOptions {
    /// Set for a module that is to be printed, and means something only together with the hints left here. It uses
    /// SPIR-V 1.4, whose scalar conditions print as `a ? b : c`. Otherwise it is 1.3, which Vulkan 1.1 runs.
    Hints* hints = nullptr;
    /// Memory holds matrices by columns. This says that the IR still has them by rows.
    bool rows_in_ir = false;
    /// Starts the names of constants that the source left unnamed.
    std::string prefix{};
    /// Whether a half is a type of 16 bits, and not a float with relaxed precision. For printing only.
    bool has_half_type = false;

    bool is_for_printing() const { return hints != nullptr; }
};

/// Writes what the entry point reaches. The IR's rows become SPIR-V's columns.
Binary write(const ir::Shader& shader, const WriterOptions& options = {});

} // namespace vfxgen::spirv
