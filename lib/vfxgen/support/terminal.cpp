#include "vfxgen/support/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

namespace vfxgen {
namespace {

std::string setting(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0 && setting("TERM") != "dumb"; }

} // namespace

bool wants_colour() { return is_terminal(STDOUT_FILENO) && setting("NO_COLOR").empty(); }

ProgressLine::ProgressLine(std::string label) : label_(std::move(label)), is_visible_(is_terminal(STDERR_FILENO)) {}

void ProgressLine::show(std::size_t done, std::size_t total) const {
    if (is_visible_) {
        std::fprintf(stderr, "\r%s %zu of %zu", label_.c_str(), done, total);
    }
}

void ProgressLine::clear() const {
    if (is_visible_) {
        std::fprintf(stderr, "\r%*s\r", static_cast<int>(label_.size()) + 24, "");
    }
}

} // namespace vfxgen
