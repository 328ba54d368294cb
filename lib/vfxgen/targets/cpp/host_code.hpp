#pragma once

#include "vfxgen/targets/cpp/cpp_code.hpp"

namespace vfxgen::targets {

/// `namespace host`: structs with the shaders' layout, the functions that fill them, and the table of attributes.
std::string host_code(const Unit& unit, CppCode& code);

} // namespace vfxgen::targets
