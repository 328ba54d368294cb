#include "vfxgen/support/watchdog.hpp"

#include "vfxgen/support/error.hpp"

#include <pthread.h>

#include <condition_variable>
#include <cstdlib>
#include <ctime>

namespace vfxgen {
namespace {

double seconds_on(clockid_t clock) {
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

} // namespace

Watchdog::Watchdog(double seconds, std::string message) {
    clockid_t clock{};
    pthread_getcpuclockid(pthread_self(), &clock);
    thread_ = std::jthread([clock, end = seconds_on(clock) + seconds,
                            message = std::move(message)](const std::stop_token& stop) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any sleeper;
        while (!sleeper.wait_for(lock, stop, std::chrono::milliseconds(250), [&] { return stop.stop_requested(); })) {
            if (seconds_on(clock) > end) {
                fmt::print(stderr, "{}\n", message);
                std::_Exit(static_cast<int>(ExitStatus::BadInput));
            }
        }
    });
}

} // namespace vfxgen
