#include "vfxgen/support/tasks.hpp"

#include "vfxgen/support/error.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace vfxgen {
namespace {

// Clang's parser takes several kilobytes per nested operator. Only touched pages cost memory.
constexpr std::size_t stack_bytes = std::size_t{512} << 20U;

} // namespace

void run_tasks(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& task) {
    std::vector<std::exception_ptr> failures(count);
    std::atomic<std::size_t> next = 0;
    std::function<void()> work = [&] {
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                task(i);
            } catch (...) {
                failures[i] = std::current_exception();
            }
        }
    };
    const auto start = [](void* argument) -> void* {
        (*static_cast<std::function<void()>*>(argument))();
        return nullptr;
    };

    // std::thread cannot set a stack size.
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    std::vector<pthread_t> threads;
    const std::size_t wanted =
        std::min<std::size_t>(count, jobs > 0 ? jobs : std::max(1U, std::thread::hardware_concurrency()));
    for (pthread_t thread{}; threads.size() < wanted && pthread_create(&thread, &attributes, start, &work) == 0;) {
        threads.push_back(thread);
    }
    pthread_attr_destroy(&attributes);
    if (threads.empty() && count > 0) {
        fail(ExitStatus::Environment, "cannot start a thread with a {} MiB stack; raise the limit on virtual memory",
             stack_bytes >> 20U);
    }
    for (const pthread_t thread : threads) {
        pthread_join(thread, nullptr);
    }
    for (const std::exception_ptr& failure : failures) {
        if (failure) {
            std::rethrow_exception(failure);
        }
    }
}

} // namespace vfxgen
