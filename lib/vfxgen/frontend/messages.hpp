#pragma once

#include <string>

namespace vfxgen::frontend {

/// Clang's diagnostics without its tour of the library's templates, and with advice that applies to shaders.
std::string reword_messages(const std::string& text);

} // namespace vfxgen::frontend
