#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

namespace vfxgen::cpu {

inline constexpr int time_limit_seconds = 3;

/// The user's code crashed or ran out of time. The text completes "the function ...".
struct Stopped : std::runtime_error {
    Stopped(std::size_t at, const std::string& what) : std::runtime_error(what), step(at) {}
    std::size_t step;
};

/// Calls `work(step, results)` for each step in a child process, and returns the results that it left.
/// Each step has its own time limit.
std::vector<std::uint32_t> run_isolated(std::size_t steps, std::size_t result_words,
                                        const std::function<void(std::size_t, std::span<std::uint32_t>)>& work);

} // namespace vfxgen::cpu
