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

using Work = std::function<void(std::size_t step, std::span<std::uint32_t> results)>;
/// One of the ways below to run steps.
using Runner = std::vector<std::uint32_t> (*)(std::size_t steps, std::size_t result_words, const Work& work);

/// Calls `work(step, results)` for each step in a child process, and returns the results that it left.
/// Each step has its own time limit.
std::vector<std::uint32_t> run_isolated(std::size_t steps, std::size_t result_words, const Work& work);
/// The same from inside such a process, since starting one costs milliseconds.
std::vector<std::uint32_t> run_nested(std::size_t steps, std::size_t result_words, const Work& work);
/// The same in this process, for code that vfxgen wrote.
std::vector<std::uint32_t> run_trusted(std::size_t steps, std::size_t result_words, const Work& work);

} // namespace vfxgen::cpu
