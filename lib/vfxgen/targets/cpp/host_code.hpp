#pragma once

#include "vfxgen/targets/cpp/cpp_code.hpp"

namespace vfxgen::cpp {

/// `namespace host`: structs with the shaders' layout, the functions that fill them, and the table of attributes.
std::string host_code(const targets::Unit& unit, CppCode& code);

} // namespace vfxgen::cpp
