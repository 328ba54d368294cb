#include "vfxgen/platform/platform.hpp"

#include <malloc.h>
#include <unistd.h>

#include <cstdlib>

namespace vfxgen::platform {

std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

unsigned process_id() { return static_cast<unsigned>(getpid()); }

std::filesystem::path executable_path() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

std::filesystem::path standard_input_path() { return "/dev/stdin"; }

bool is_terminal(Stream stream) {
    return isatty(stream == Stream::Output ? STDOUT_FILENO : STDERR_FILENO) != 0 &&
           environment_variable("TERM") != "dumb";
}

void keep_freed_memory() {
    constexpr int mebibyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 * mebibyte);
    mallopt(M_TRIM_THRESHOLD, 256 * mebibyte);
    mallopt(M_TOP_PAD, 16 * mebibyte);
}

} // namespace vfxgen::platform
