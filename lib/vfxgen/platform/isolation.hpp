// Runs code that may crash or hang in a copy of this process.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace vfxgen::platform {

enum class Ending : std::uint8_t { Returned, OutOfTime, DividedByZero, Crashed };

struct IsolatedRun {
    Ending ending;
    std::vector<std::uint32_t> words; ///< As the work left them, however it ended.
};

/// `work` gets that many zeroed words, and nothing else that it changes comes back. Throws std::system_error.
IsolatedRun run_in_copy(std::size_t words, const std::function<void(std::span<std::uint32_t>)>& work);

/// Inside such work: it runs out of time after this much more processor time, so a busy machine stops no sound code.
void restart_time_limit(int seconds);

} // namespace vfxgen::platform
