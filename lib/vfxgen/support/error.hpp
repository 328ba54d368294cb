// The folder holds what every other one uses: errors, text, files and tasks. It knows nothing of shaders.
//
// A failure that a user can cause is an Error, which carries its whole text and the exit status. Anything else that is
// thrown is a fault of vfxgen. No library ends the process.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace vfxgen {

enum class ExitStatus { Success = 0, CheckFailed = 1, BadInput = 2, Environment = 3 };

/// A failure with the complete text that the user reads.
class Error : public std::runtime_error {
public:
    Error(ExitStatus status, const std::string& text) : std::runtime_error(text), status_(status) {}
    ExitStatus status() const { return status_; }

private:
    ExitStatus status_;
};

/// Told when work that cannot be interrupted, such as Clang's or a shader's, is past its time limit. It may be called
/// on any thread. A program ends there; without a handler, or if it returns, the wait goes on.
using OnStuck = std::function<void(const Error&)>;

template <class... Args> [[noreturn]] void fail(ExitStatus status, fmt::format_string<Args...> text, Args&&... args) {
    throw Error(status, "error: " + fmt::format(text, std::forward<Args>(args)...));
}

/// Reports bad input at `place`, which is a path or `path:line`.
template <class... Args>
[[noreturn]] void fail_at(const std::string& place, fmt::format_string<Args...> text, Args&&... args) {
    throw Error(ExitStatus::BadInput, place + ": error: " + fmt::format(text, std::forward<Args>(args)...));
}

} // namespace vfxgen
