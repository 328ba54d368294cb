#pragma once

#include "vfxgen/emit/cpp_code.hpp"

namespace vfxgen::emit {

/// `namespace host`: structs with the shaders' layout, the functions that fill them, and the table of attributes.
std::string host_code(const Unit& unit, CppCode& code);

} // namespace vfxgen::emit
