// The exported functions in the form that Shader Graph's Custom Function node calls.
#pragma once

#include "vfxgen/emit/unit.hpp"

namespace vfxgen::shaderlab {

inline constexpr std::uint32_t max_ports = 64;

/// Whether a node can hold the function's parameters and results.
bool fits_node(const ir::Module& module, const ir::Function& function);

std::string graph_file(const emit::Unit& unit);

} // namespace vfxgen::shaderlab
