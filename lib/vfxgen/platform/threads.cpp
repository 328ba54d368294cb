#include "vfxgen/platform/threads.hpp"

#include <pthread.h>

#include <ctime>
#include <vector>

namespace vfxgen::platform {

std::size_t run_on_threads(std::size_t count, std::size_t stack_bytes, std::function<void()> work) {
    const auto start = [](void* argument) -> void* {
        (*static_cast<std::function<void()>*>(argument))();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    std::vector<pthread_t> threads;
    while (threads.size() < count) {
        pthread_t thread{};
        if (pthread_create(&thread, &attributes, start, &work) != 0) {
            break;
        }
        threads.push_back(thread);
    }
    pthread_attr_destroy(&attributes);
    for (const pthread_t thread : threads) {
        pthread_join(thread, nullptr);
    }
    return threads.size();
}

std::function<double()> clock_of_this_thread() {
    clockid_t clock{};
    pthread_getcpuclockid(pthread_self(), &clock);
    return [clock] {
        timespec now{};
        clock_gettime(clock, &now);
        return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
    };
}

} // namespace vfxgen::platform
