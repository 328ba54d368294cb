#include "vfxgen/cpu/sandbox.hpp"

#include "vfxgen/support/error.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <memory>

namespace vfxgen::cpu {
namespace {

// Setting the timer is a system call, so quick steps share one.
constexpr std::size_t steps_per_timer = 16;

[[noreturn]] void fail_in_system(const char* action) {
    fail(ExitStatus::Environment, "cannot {}: {}", action, std::generic_category().message(errno));
}

std::string describe_end(int status) {
    switch (WIFSIGNALED(status) ? WTERMSIG(status) : 0) {
    case SIGPROF: return fmt::format("did not return within {} s; make sure that its loops end", time_limit_seconds);
    case SIGFPE: return "divided an integer by zero";
    default: return "crashed; look for an index out of bounds";
    }
}

void start_step(std::size_t step) {
    // Processor time, so that a busy machine does not stop sound code.
    const itimerval limit{{}, {time_limit_seconds, 0}};
    if (step % steps_per_timer == 0) {
        setitimer(ITIMER_PROF, &limit, nullptr);
    }
}

[[noreturn]] void serve(std::size_t steps, std::span<std::uint32_t> shared, const Work& work) noexcept {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) {
        std::signal(signal, SIG_DFL);
    }
    for (std::size_t step = 0; step < steps; ++step) {
        start_step(step);
        shared[0] = static_cast<std::uint32_t>(step);
        work(step, shared.subspan(1));
    }
    _exit(0);
}

} // namespace

std::vector<std::uint32_t> run_isolated(std::size_t steps, std::size_t result_words, const Work& work) {
    const std::size_t bytes = (result_words + 1) * sizeof(std::uint32_t);
    void* address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (address == MAP_FAILED) {
        fail_in_system("reserve memory for the results");
    }
    const std::shared_ptr<void> mapping(address, [bytes](void* start) { munmap(start, bytes); });
    const std::span shared(static_cast<std::uint32_t*>(address), result_words + 1);

    const pid_t child = fork();
    if (child < 0) {
        fail_in_system("start a process for the CPU run");
    }
    if (child == 0) {
        serve(steps, shared, work);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            fail_in_system("wait for the CPU run");
        }
    }
    if (status != 0) {
        throw Stopped(std::min<std::size_t>(shared[0], steps - 1), describe_end(status));
    }
    return {shared.begin() + 1, shared.end()};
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
