#pragma once

#include <string>
#include <thread>

namespace vfxgen {

/// Ends the process as bad input if the calling thread uses too much processor time while this object lives.
/// It is for work that cannot be interrupted, and must not cover the writing of files.
class Watchdog {
public:
    Watchdog(double seconds, std::string message);

private:
    std::jthread thread_;
};

} // namespace vfxgen
