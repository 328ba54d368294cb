#pragma once

#include <string>

namespace vfxgen::targets {

/// One function as SPIRV-Cross prints it, without the traces of having been SPIR-V.
std::string tidy_function(const std::string& text);

} // namespace vfxgen::targets
