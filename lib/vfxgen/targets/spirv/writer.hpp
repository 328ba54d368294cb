#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::spirv {

using Binary = std::vector<std::uint32_t>;

struct WriterOptions {
    /// Uses SPIR-V 1.4, whose scalar conditions print as `a ? b : c`. Otherwise 1.3, which Vulkan 1.1 runs.
    bool for_printing = false;
    /// Memory holds matrices by columns. This says that the IR still has them by rows.
    bool rows_in_ir = false;
    /// Starts the names of constants that the source left unnamed.
    std::string prefix{};
};

/// Writes what the entry point reaches. The IR's rows become SPIR-V's columns.
Binary write(const ir::Shader& shader, const WriterOptions& options = {});

} // namespace vfxgen::spirv
