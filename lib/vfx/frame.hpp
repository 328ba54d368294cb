// What generated code needs to describe a frame to a host, and to run it on the CPU.
#pragma once

#include "compute.hpp"

#ifdef __VFXGEN__
// Tells vfxgen whose atomics follow.
extern "C" void vfx_enter_thread(unsigned thread);
#endif

namespace vfx::host {

/// A buffer to create. One that is written starts as zeros.
struct Storage {
    const char* name;
    uint slot;
    uint stride;
    uint count;
    bool is_written;
};

enum class Use { read, write, count, draw };

/// Earlier work on the buffer must finish, and be visible to this use.
struct Barrier {
    uint slot;
    Use use;
};

struct Barriers {
    const Barrier* first = nullptr;
    uint count = 0u;

    constexpr const Barrier* begin() const { return first; }
    constexpr const Barrier* end() const { return first + count; }
};

inline constexpr uint no_slot = ~0u;

/// A compute stage's place in the frame. Its barriers come before each repeat.
struct Pass {
    const char* stage;
    bool is_start;
    uint groups;
    uint count_slot; ///< The buffer of an indirect dispatch, which replaces `groups`, or `no_slot`.
    uint repeats;
    Barriers barriers;
};

struct Draw {
    uint vertices; ///< 0 if the host's own vertices give the count.
    uint count_slot;
    Barriers barriers;
};

/// The groups of one dispatch on the CPU.
struct Groups {
    uint count;
    uint pass = 0u;
    uint first = 0u;
};

/// Runs the code between two barriers for each thread of a group in turn.
template <int N> class Group {
public:
    explicit Group(uint number) : number_(number) {}

    uint number() const { return number_; }
    uint thread(int lane) const { return number_ * static_cast<uint>(N) + static_cast<uint>(lane); }

    template <class Code> void each(Code code) {
        for (int lane = 0; lane < N; ++lane) {
            if (!has_returned_[lane]) {
#ifdef __VFXGEN__
                vfx_enter_thread(thread(lane));
#endif
                code(lane);
            }
        }
    }
    /// Later calls of `each` pass over the lane.
    void leave(int lane) {
        has_returned_[lane] = true;
        ++returned_;
    }
    bool has_left() const { return returned_ == N; }

private:
    uint number_;
    int returned_ = 0;
    array<bool, N> has_returned_{};
};

} // namespace vfx::host
