#include "vfxgen/run/cpu/sandbox.hpp"

#include "vfxgen/platform/isolation.hpp"
#include "vfxgen/support/error.hpp"

namespace vfxgen::cpu {
namespace {

// Setting the timer is a system call, so quick steps share one.
constexpr std::size_t steps_per_timer = 16;

std::string describe(platform::Ending ending) {
    switch (ending) {
    case platform::Ending::OutOfTime:
        return fmt::format("did not return within {} s; make sure that its loops end", time_limit_seconds);
    case platform::Ending::DividedByZero: return "divided an integer by zero";
    default: return "crashed; look for an index out of bounds";
    }
}

void start_step(std::size_t step) {
    if (step % steps_per_timer == 0) {
        platform::restart_time_limit(time_limit_seconds);
    }
}

} // namespace

std::vector<std::uint32_t> run_isolated(std::size_t steps, std::size_t result_words, const Work& work) {
    platform::IsolatedRun run{};
    try {
        // The word after the results holds the step that is under way.
        run = platform::run_in_copy(result_words + 1, [&](std::span<std::uint32_t> shared) {
            for (std::size_t step = 0; step < steps; ++step) {
                start_step(step);
                shared.back() = static_cast<std::uint32_t>(step);
                work(step, shared.first(result_words));
            }
        });
    } catch (const std::system_error& error) {
        fail(ExitStatus::Environment, "{}", error.what());
    }
    if (run.ending != platform::Ending::Returned) {
        throw Stopped(std::min<std::size_t>(run.words.back(), steps - 1), describe(run.ending));
    }
    run.words.pop_back();
    return std::move(run.words);
}

std::vector<std::uint32_t> run_nested(std::size_t steps, std::size_t result_words, const Work& work) {
    return run_trusted(steps, result_words, [&](std::size_t step, std::span<std::uint32_t> results) {
        start_step(step);
        work(step, results);
    });
}

std::vector<std::uint32_t> run_trusted(std::size_t steps, std::size_t result_words, const Work& work) {
    std::vector<std::uint32_t> results(result_words);
    for (std::size_t step = 0; step < steps; ++step) {
        work(step, results);
    }
    return results;
}

} // namespace vfxgen::cpu
