#pragma once

#include <string>

namespace vfxgen::readers {

/// Shader text, and the name under which errors show it.
struct WrittenFile {
    std::string path;
    std::string text;
};

} // namespace vfxgen::readers
