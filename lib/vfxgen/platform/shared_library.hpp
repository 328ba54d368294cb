#pragma once

namespace vfxgen::platform {

/// Loads the library for the rest of the process's life, and finds a function in it. Null if either is missing.
void* find_library_function(const char* library, const char* function);

} // namespace vfxgen::platform
