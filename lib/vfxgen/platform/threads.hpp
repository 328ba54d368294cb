// What std::thread cannot do: set a stack's size, and read a thread's processor time.
#pragma once

#include <cstddef>
#include <functional>

namespace vfxgen::platform {

/// Runs `work` on up to `count` new threads, and waits. Returns how many the system allowed. `work` must not throw.
std::size_t run_on_threads(std::size_t count, std::size_t stack_bytes, std::function<void()> work);

/// Gives the processor seconds that the calling thread has used. Any thread may call it, while that one lives.
std::function<double()> clock_of_this_thread();

} // namespace vfxgen::platform
