#pragma once

#include <cstdint>
#include <functional>
#include <memory>

namespace vfxgen::cpu {

/// The threads of a group, each with a stack of its own. They take turns, in order, from one barrier to the next.
class Fibers {
public:
    explicit Fibers(std::uint32_t count);
    Fibers(const Fibers&) = delete;
    Fibers& operator=(const Fibers&) = delete;
    ~Fibers();

    /// Runs `work` for every lane, and `meet` each time that all have come to a barrier or to their end.
    void run(const std::function<void(std::uint32_t lane)>& work, const std::function<void()>& meet);
    /// From within `work`: returns once the others have had their turn.
    void wait();
    std::uint32_t lane() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace vfxgen::cpu
