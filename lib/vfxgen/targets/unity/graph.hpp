// The exported functions in the form that Shader Graph's Custom Function node calls.
#pragma once

#include "vfxgen/targets/unit.hpp"

namespace vfxgen::unity {

inline constexpr std::uint32_t max_ports = 64;

/// Whether a node can hold the function's parameters and results.
bool fits_node(const ir::Module& module, const ir::Function& function);

std::string graph_file(const targets::Unit& unit);

} // namespace vfxgen::unity
