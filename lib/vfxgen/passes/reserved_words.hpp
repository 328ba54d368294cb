#pragma once

#include <string_view>

namespace vfxgen::passes {

bool is_cpp_keyword(std::string_view word);
bool is_c_function(std::string_view word);

/// Whether HLSL, GLSL, MSL or C++ forbids the word as the name of anything, fields included.
bool is_keyword(std::string_view word);

/// Whether a variable or function of this name would hide something that generated code may need.
bool is_library_name(std::string_view word);

} // namespace vfxgen::passes
