#pragma once

#include "vfxgen/support/error.hpp"
#include <string>
#include <thread>

namespace vfxgen {

/// Calls `on_stuck` if the calling thread uses too much processor time while this object lives. That may end the
/// process, so it must not cover the writing of files.
class Watchdog {
public:
    Watchdog(double seconds, const Error& error, const OnStuck& on_stuck);

private:
    std::jthread thread_;
};

} // namespace vfxgen
