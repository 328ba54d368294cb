// Every call to the operating system, so that a port to another one changes this folder alone.
//
// Nothing here knows the rest of vfxgen: a failure is a return value or a std::system_error, and the caller words it.
// Nothing here ends the process.
#pragma once

#include <filesystem>
#include <string>

namespace vfxgen::platform {

/// Empty if the variable is not set.
std::string environment_variable(const char* name);

unsigned process_id();

/// Empty if the system does not say.
std::filesystem::path executable_path();

/// A path that reads the standard input.
std::filesystem::path standard_input_path();

enum class Stream { Output, Errors };

bool is_terminal(Stream stream);

/// For `main`. Memory that goes back to the system costs a page fault when it is next used, and a run is short.
void keep_freed_memory();

} // namespace vfxgen::platform
